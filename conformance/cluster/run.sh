#!/usr/bin/env bash
# run.sh FOLDER ARGUMENTS...: starts a cluster on FOLDER/conf through its own scripts, and gives "flink run" the arguments.
# It must be the first process of new network, host-name and process namespaces: nothing can then be reached but
# loopback, and every process ends with this one.
set -u
folder=$1
shift
ip link set lo up
hostname localhost
export FLINK_CONF_DIR=$folder/conf FLINK_LOG_DIR=$folder/log FLINK_PID_DIR=$folder/log
# Starts sooner, and has no bearing on any size.
export JVM_ARGS="-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=$folder/tmp"

rest() { curl --silent --fail --noproxy '*' --max-time 5 "http://localhost:8081/$1"; }
running() { pgrep -f "$1" >/dev/null; }

if grep -qi 'zookeeper' "$FLINK_CONF_DIR"/*.yaml; then "$FLINK_HOME/bin/zookeeper.sh" start 1; fi
"$FLINK_HOME/bin/start-cluster.sh"
for ((tries = 0; ; tries++)); do
  sleep 0.5
  rest taskmanagers >"$folder/taskmanagers.json" && grep -q '"id"' "$folder/taskmanagers.json" && break
  if ! running ClusterEntrypoint || ! running TaskManagerRunner || ((tries > 180)); then exit 1; fi
done
rest jobmanager/config >"$folder/config.json"
echo STARTED
(($# == 0)) || timeout "${JOB_SECONDS:-150}" "$FLINK_HOME/bin/flink" run "$@"
