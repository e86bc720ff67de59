taskmanager.heap.size: 1024m
taskmanager.memory.size: 256
