# Groups of one or two, with arrivals that switch between a busy and a quiet phase
model: group-service
params: {rho: 0.8}
arrivals:
  D0: [[-2.1, 0.1], [0.05, -0.55]]
  D1: [[2, 0], [0, 0.5]]
service:
  - {dist: erlang, phases: 2, mean: 1.5*rho}
  - {dist: exponential, mean: 2*rho}
