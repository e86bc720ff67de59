jobmanager.heap.size: 1024m
taskmanager.heap.size: 8192m
state.backend: filesystem
