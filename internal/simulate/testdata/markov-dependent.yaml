model: markov-dependent
arrival_rates: [0.5, 3, 1]
transitions: [[0.2, 0.8, 0], [0, 0.4, 0.6], [0.9, 0.1, 0]]
service: [{dist: gamma, shape: 2.5, mean: 1}, {dist: exponential, mean: 0.3}, {dist: hyperexponential, weights: [0.8, 0.2], rates: [5, 1]}]
