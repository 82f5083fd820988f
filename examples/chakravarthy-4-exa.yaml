# Chakravarthy (2022), Example 4: groups of up to 5, one hyperexponential shape for every size, Poisson (EXA) arrivals
model: group-service
params: {rho: 0.8}
arrivals: {dist: exponential, mean: 1}
service:
  - {dist: hyperexponential, weights: [0.6, 0.2, 0.15, 0.04, 0.01], rates: [10, 5, 3, 2, 1], mean: rho}
  - {dist: hyperexponential, weights: [0.6, 0.2, 0.15, 0.04, 0.01], rates: [10, 5, 3, 2, 1], mean: 2*rho}
  - {dist: hyperexponential, weights: [0.6, 0.2, 0.15, 0.04, 0.01], rates: [10, 5, 3, 2, 1], mean: 3*rho}
  - {dist: hyperexponential, weights: [0.6, 0.2, 0.15, 0.04, 0.01], rates: [10, 5, 3, 2, 1], mean: 4*rho}
  - {dist: hyperexponential, weights: [0.6, 0.2, 0.15, 0.04, 0.01], rates: [10, 5, 3, 2, 1], mean: 5*rho}
