model: semi-markov
batch: {dist: discrete-uniform, min: 1, max: 3}
transitions: [[0.3, 0.7], [0.6, 0.4]]
arrivals_per_service:
  - [{dist: binomial, trials: 3, p: 0.1}, {dist: poisson, mean: 0.3}]
  - [{dist: negative-binomial, size: 1.5, mean: 1}, {dist: geometric, from: 0, mean: 0.6}]
start: {customers: 1, discount: 0.9}
