# M/M/1: Poisson arrivals, exponential service
model: mg1
params: {rho: 0.8}
arrival_rate: rho
service: {dist: exponential, mean: 1}
