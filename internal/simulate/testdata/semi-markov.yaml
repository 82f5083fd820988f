model: semi-markov
arrival_rate: 0.3
batch: {dist: table, pmf: {1: 0.5, 2: 0.2, 4: 0.3}}
transitions: [[0.7, 0.3, 0], [0.1, 0.2, 0.7], [0.5, 0, 0.5]]
service:
  - [{dist: exponential, mean: 0.3}, {dist: erlang, phases: 2, mean: 1}, {dist: exponential, mean: 1}]
  - [{dist: uniform, min: 1, max: 3}, {dist: exponential, mean: 0.1}, {dist: gamma, shape: 0.7, mean: 1.8}]
  - [{dist: deterministic, value: 0.5}, {dist: exponential, mean: 1}, {dist: exponential, mean: 1.2}]
start: {customers: 2, types: [0.1, 0.9, 0], discount: 0.7}
