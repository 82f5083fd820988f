# Chakravarthy (2022), Example 2: groups of up to 4, hyperexponential services, positively correlated (PCA) arrivals
model: group-service
params: {rho: 0.99}
arrivals:
  D0: [[-2.25, 2.25, 0, 0, 0], [0, -2.25, 2.25, 0, 0], [0, 0, -2.25, 2.25, 0], [0, 0, 0, -2.25, 0], [0, 0, 0, 0, -4.5]]
  D1: [[0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0], [2.2275, 0, 0, 0, 0.0225], [0.045, 0, 0, 0, 4.455]]
service:
  - {dist: hyperexponential, weights: [0.6, 0.2, 0.15, 0.04, 0.01], rates: [10, 5, 3, 2, 1], mean: rho}
  - {dist: hyperexponential, weights: [0.7, 0.15, 0.1, 0.05], rates: [10, 5, 2, 1], mean: 2*rho}
  - {dist: hyperexponential, weights: [0.8, 0.15, 0.05], rates: [10, 5, 1], mean: 3*rho}
  - {dist: hyperexponential, weights: [0.9, 0.1], rates: [10, 1], mean: 4*rho}
