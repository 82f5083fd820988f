# Chakravarthy (2022), Example 1: groups of up to 5, Erlang services, positively correlated (PCA) arrivals
model: group-service
params: {rho: 0.8}
arrivals:
  D0: [[-2.25, 2.25, 0, 0, 0], [0, -2.25, 2.25, 0, 0], [0, 0, -2.25, 2.25, 0], [0, 0, 0, -2.25, 0], [0, 0, 0, 0, -4.5]]
  D1: [[0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [2.2275, 0, 0, 0, 0.0225], [0.045, 0, 0, 0, 4.455]]
service:
  - {dist: erlang, phases: 5, mean: rho}
  - {dist: erlang, phases: 4, mean: 2*rho}
  - {dist: erlang, phases: 3, mean: 3*rho}
  - {dist: erlang, phases: 2, mean: 4*rho}
  - {dist: erlang, phases: 1, mean: 5*rho}
