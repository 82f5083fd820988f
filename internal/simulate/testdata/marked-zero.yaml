# Customers who need no service, alone and at both ends of a batch.
model: marked
D0: [[-2, 0.5], [0.3, -1]]
types:
  - {D: [[0.2, 0.4], [0.1, 0]], service: {dist: deterministic, value: 0}}
  - {D: [[0.5, 0], [0.2, 0.1]], service: {dist: mixture, weights: [0.25, 0.75], of: [{dist: deterministic, value: 0}, {dist: exponential, mean: 0.9}]}}
batches:
  - {D: [[0, 0.4], [0, 0.3]], types: [1, 2, 1]}
