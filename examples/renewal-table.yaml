# Batches of 1, 2 or 5 with gamma interarrival times (Soloviev and Sobolev)
model: batch-renewal
params: {rho: 0.85}
interarrival: {dist: gamma, shape: 2.5, mean: 1}
batch: {dist: table, pmf: {1: 0.2, 2: 0.3, 5: 0.5}}
service_rate: 3.3/rho
