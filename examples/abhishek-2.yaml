# Abhishek et al. (2017), Example 2: exponential services, with the shortest queue at p11 = 0.500411
model: semi-markov
params: {p11: 1/2}
arrival_rate: 1
batch: {dist: geometric, mean: 4}
transitions:
  - [p11, 1 - p11]
  - [1 - p11, p11]
service:
  - [{dist: exponential, mean: 1/8/p11}, {dist: exponential, mean: 1/8/(1 - p11)}]
  - [{dist: exponential, mean: 1/16/(1 - p11)}, {dist: exponential, mean: 1/16/p11}]
