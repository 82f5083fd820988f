model: batch-renewal
interarrival: {dist: mixture, weights: [0.2, 0.8], of: [{dist: deterministic, value: 0}, {dist: deterministic, value: 1}]}
batch: {dist: discrete-uniform, min: 1, max: 2}
service_rate: 3.5
