# Abhishek et al. (2017), Section 2.2: arrivals per service, with no clock
model: semi-markov
batch: {dist: discrete-uniform, min: 1, max: 4}
transitions: [[0.3, 0.7], [0.6, 0.4]]
arrivals_per_service:
  - [{dist: binomial, trials: 3, p: 0.2}, {dist: poisson, mean: 0.4}]
  - [{dist: negative-binomial, size: 1.5, mean: 1.3}, {dist: geometric, from: 0, mean: 0.9}]
