# Every other customer needs no service.
model: semi-markov
arrival_rate: 0.4
batch: {dist: discrete-uniform, min: 1, max: 3}
transitions: [[0, 1], [1, 0]]
service: [{dist: deterministic, value: 0}, {dist: erlang, phases: 2, mean: 1.2}]
start: {discount: 0.5}
