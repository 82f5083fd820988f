model: group-service
arrivals: {D0: [[-3, 0.3, 0.2], [0.2, -0.8, 0], [1, 1, -2]], D1: [[2, 0.5, 0], [0.1, 0.2, 0.3], [0, 0, 0]]}
service:
  - {dist: erlang, phases: 2, mean: 1.5}
  - {dist: hyperexponential, weights: [0.3, 0.7], rates: [0.8, 3]}
  - {dist: phase-type, alpha: [0.6, 0.4], S: [[-3, 1], [0.5, -2]], mean: 1.3}
