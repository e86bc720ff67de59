# Sizes are already on the current model.
jobmanager.memory.process.size: 1600m
taskmanager.memory.process.size: 4096m
state.backend: filesystem
state.checkpoints.dir: hdfs:///checkpoints
akka.ask.timeout: 60 s
