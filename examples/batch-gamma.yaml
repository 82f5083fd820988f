# An M^X/G/1 queue: batches of 1, 2 or 7, and gamma service times
model: mg1
arrival_rate: 0.2
batch: {dist: table, pmf: {1: 0.5, 2: 0.3, 7: 0.2}}
service: {dist: gamma, shape: 0.7, mean: 1.6}
