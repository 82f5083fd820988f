# Chakravarthy (2022), Example 5: groups of up to 5, Erlang, then hyperexponential, Poisson (EXA) arrivals
model: group-service
params: {rho: 0.8}
arrivals: {dist: exponential, mean: 1}
service:
  - {dist: erlang, phases: 5, mean: rho}
  - {dist: erlang, phases: 4, mean: 2*rho}
  - {dist: hyperexponential, weights: [0.8, 0.15, 0.05], rates: [10, 5, 1], mean: 3*rho}
  - {dist: hyperexponential, weights: [0.9, 0.1], rates: [10, 1], mean: 4*rho}
  - {dist: exponential, mean: 5*rho}
