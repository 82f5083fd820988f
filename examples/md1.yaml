# The M/D/1 queue at load rho
model: mg1
params: {rho: 0.9}
arrival_rate: rho
service: {dist: deterministic, value: 1}
