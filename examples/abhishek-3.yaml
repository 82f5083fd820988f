# Abhishek et al. (2017), Example 3: a larger variance can shorten the queue
model: semi-markov
params: {p11: 0.65, p21: 7/9*(1 - p11)}
arrival_rate: 1
batch: {dist: geometric, mean: 4}
transitions:
  - [p11, 1 - p11]
  - [p21, 1 - p21]
service:
  - [{dist: exponential, mean: 3/80/p11}, {dist: exponential, mean: 3/80/(1 - p11)}]
  - [{dist: exponential, mean: 3/80/p21}, {dist: exponential, mean: 19/80/(1 - p21)}]
