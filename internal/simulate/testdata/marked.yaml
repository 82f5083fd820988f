model: marked
D0: [[-1.7, 0.3], [0.2, -0.5]]
types:
  - {name: small, D: [[0.6, 0.2], [0, 0.1]], service: {dist: uniform, min: 0.1, max: 0.5}}
  - {name: large, D: [[0, 0.2], [0, 0]], service: {dist: erlang, phases: 3, mean: 0.8}}
batches:
  - {D: [[0.3, 0.1], [0, 0]], types: [small, small, large]}
  - {D: [[0, 0], [0.1, 0.1]], types: [large, small]}
