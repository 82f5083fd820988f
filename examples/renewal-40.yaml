# Batches of 1 to 40 with Erlang interarrival times: a kernel with 40 zeros
model: batch-renewal
interarrival: {dist: erlang, phases: 2, mean: 1}
batch: {dist: discrete-uniform, min: 1, max: 40}
service_rate: 25
