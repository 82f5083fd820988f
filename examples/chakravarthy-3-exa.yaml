# Chakravarthy (2022), Example 3: groups of up to 5, Erlang-5 for every size, Poisson (EXA) arrivals
model: group-service
params: {rho: 0.8}
arrivals: {dist: exponential, mean: 1}
service:
  - {dist: erlang, phases: 5, mean: rho}
  - {dist: erlang, phases: 5, mean: 2*rho}
  - {dist: erlang, phases: 5, mean: 3*rho}
  - {dist: erlang, phases: 5, mean: 4*rho}
  - {dist: erlang, phases: 5, mean: 5*rho}
