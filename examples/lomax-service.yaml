# An M/G/1 queue with a heavy tail: the wait has two finite moments
model: mg1
arrival_rate: 0.7
service: {dist: lomax, shape: 3.5, scale: 2.5}
