kubernetes.cluster-id: orders
jobmanager.heap.size: 2048m
taskmanager.memory.process.size: 4096m
