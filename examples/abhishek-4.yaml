# Abhishek et al. (2017), Example 4: the transient queue, with gamma services of shape k
model: semi-markov
params: {p11: 0.1, k: 1, rate: 1}
arrival_rate: rate
batch: {dist: geometric, mean: 4}
transitions:
  - [p11, 1 - p11]
  - [1 - p11, p11]
service:
  - [{dist: gamma, shape: k, mean: 1/8/p11}, {dist: gamma, shape: k, mean: 1/8/(1 - p11)}]
  - [{dist: gamma, shape: k, mean: 1/16/(1 - p11)}, {dist: gamma, shape: k, mean: 1/16/p11}]
start: {customers: 0, types: [1/2, 1/2], discount: 1/4}
