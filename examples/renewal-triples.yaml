# Batches of exactly 3 with uniform interarrival times
model: batch-renewal
interarrival: {dist: uniform, min: 0, max: 2}
batch: {dist: fixed, value: 3}
service_rate: 4
