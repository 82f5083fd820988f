# The M^X/G/1 queue beside abhishek-1 in Table 1: its service times, drawn independently
model: mg1
params: {p11: 0.1, m: 3/32}
arrival_rate: 1
batch: {dist: geometric, mean: 4}
service:
  dist: mixture
  weights: [p11/2, (1 - p11)/2, (1 - p11)/2, p11/2]
  of:
    - {dist: exponential, mean: m/p11}
    - {dist: erlang, phases: 4, mean: m/(1 - p11)}
    - {dist: exponential, mean: m/(1 - p11)}
    - {dist: erlang, phases: 4, mean: m/p11}
