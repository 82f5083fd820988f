model: mg1
arrival_rate: 0.25
batch: {dist: geometric, mean: 2}
service: {dist: gamma, shape: 1.5, mean: 1.1}
start: {customers: 3, discount: 0.8}
