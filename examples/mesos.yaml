mesos.resourcemanager.tasks.mem: 4096
jobmanager.heap.size: 1024m
taskmanager.heap.size: 1024m
