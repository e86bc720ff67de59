- id: flink-migrate
  name: flink-migrate
  description: Fails while a legacy Flink memory setting is active.
  language: node
  entry: flink-migrate . --check
  # Named files must all be Flink's, so the hook finds its own.
  pass_filenames: false
