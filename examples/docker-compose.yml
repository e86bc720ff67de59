services:
  taskmanager:
    image: flink:1.9
    command: taskmanager
    mem_limit: 4g
    environment:
      FLINK_PROPERTIES: |
        taskmanager.heap.size: 4096m
        state.backend: rocksdb
