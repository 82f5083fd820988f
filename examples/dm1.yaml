# D/M/1: customers arrive like clockwork at an exponential server
model: batch-renewal
params: {rho: 0.8}
interarrival: {dist: deterministic, value: 1}
service_rate: 1/rho
