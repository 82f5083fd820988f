model: batch-renewal
interarrival: {dist: gamma, shape: 2.5, mean: 1}
batch: {dist: table, pmf: {1: 0.2, 2: 0.3, 5: 0.5}}
service_rate: 5.5
