# E2/D/1 by Adan and Kulkarni (2003), Remark 2.3: type 1 needs no service, and type 2 is the customer
model: markov-dependent
arrival_rates: [2, 2]
transitions: [[0, 1], [1, 0]]
service: [{dist: deterministic, value: 0}, {dist: deterministic, value: 0.85}]
