# Chakravarthy (2022), Example 1: groups of up to 5, Erlang services, hyperexponential (HEA) arrivals
model: group-service
params: {rho: 0.8}
arrivals: {dist: hyperexponential, weights: [0.5, 0.3, 0.15, 0.04, 0.01], rates: [2.18, 1.09, 0.545, 0.2725, 0.13625]}
service:
  - {dist: erlang, phases: 5, mean: rho}
  - {dist: erlang, phases: 4, mean: 2*rho}
  - {dist: erlang, phases: 3, mean: 3*rho}
  - {dist: erlang, phases: 2, mean: 4*rho}
  - {dist: erlang, phases: 1, mean: 5*rho}
