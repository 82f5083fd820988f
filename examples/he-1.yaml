# He (1996), Example 1: independent Poisson streams, each with its own service time
model: marked
params: {rho: 0.8}
D0: [[-rho]]
types:
  - {name: short, D: [[0.75*rho]], service: {dist: deterministic, value: 0.5}}
  - {name: long, D: [[0.25*rho]], service: {dist: exponential, mean: 2.5}}
