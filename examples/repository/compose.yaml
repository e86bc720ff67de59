services:
  taskmanager:
    image: flink:1.9
    command: taskmanager
    mem_limit: 2g
    volumes:
      - ./conf/flink-conf.yaml:/opt/flink/conf/flink-conf.yaml
