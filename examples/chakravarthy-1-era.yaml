# Chakravarthy (2022), Example 1: groups of up to 5, Erlang services, Erlang (ERA) arrivals
model: group-service
params: {rho: 0.8}
arrivals: {dist: erlang, phases: 5, mean: 1}
service:
  - {dist: erlang, phases: 5, mean: rho}
  - {dist: erlang, phases: 4, mean: 2*rho}
  - {dist: erlang, phases: 3, mean: 3*rho}
  - {dist: erlang, phases: 2, mean: 4*rho}
  - {dist: erlang, phases: 1, mean: 5*rho}
