#!/usr/bin/env bash
# A Spark standalone cluster that lasts as long as one Slurm job:
#   sbatch slurm.sbatch episweep.jar sweep.yaml /shared/results [OPTION OF run]...
# SPARK_HOME must name a Spark distribution. The three paths and the folder that you submit from must be on storage that
# the nodes share. EPISWEEP_SUBMIT_OPTIONS holds more options for spark-submit, such as --jars.
# If the job meets its time limit, submit it again, and it resumes. So does a job that Slurm requeues.
# Options of sbatch, such as --mem=64G, replace the lines below. Slurm refuses --mem-per-cpu together with --mem, so to
# ask for memory in that way, edit the --mem line.
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=32G
#SBATCH --time=04:00:00
#SBATCH --open-mode=append
set -euo pipefail

if (($# < 3)); then
  echo "Usage: sbatch slurm.sbatch episweep.jar sweep.yaml /shared/results [OPTION OF run]..." >&2
  exit 2
fi
cpus=${SLURM_CPUS_PER_TASK:-1}
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * cpus))}
if ((megabytes < 4096)); then
  echo "Ask for at least 4G on each node, as with sbatch --mem=4G." >&2
  exit 2
fi
# The first node also holds the master and the driver, and Java needs room beside each heap.
driver_heap=$((megabytes / 8))m
executor_heap=$(((megabytes - 2048) * 5 / 8))m
export SPARK_DAEMON_MEMORY=256m

host=${SPARK_MASTER_HOST:-$(hostname)}
port=$((20000 + SLURM_JOB_ID % 10000))
export SPARK_LOCAL_DIRS=${TMPDIR:-/tmp}/episweep-$SLURM_JOB_ID
export SPARK_CONF_DIR=$SLURM_SUBMIT_DIR/.spark-$SLURM_JOB_ID

# Ends what this shell started, and removes these folders, however it ends. Slurm sends TERM at the time limit.
clean_up_after() {
  folders=("$@")
  trap 'exit 143' TERM INT
  trap 'trap "" TERM INT; kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "${folders[@]}"' EXIT
}
# shellcheck disable=SC2317 # srun calls it
worker() {
  clean_up_after "$SPARK_LOCAL_DIRS"
  "$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.worker.Worker --work-dir "$SPARK_LOCAL_DIRS/work" "$@" &
  wait
}
export -f clean_up_after worker

# A requeued job keeps its id, and its last attempt may have had no chance to clean up.
rm -rf "$SPARK_CONF_DIR"
mkdir -m 700 "$SPARK_CONF_DIR"
clean_up_after "$SPARK_CONF_DIR" "$SPARK_LOCAL_DIRS"
# Without a secret, anyone on the cluster's network could run code as you.
cat >"$SPARK_CONF_DIR/spark-defaults.conf" <<SETTINGS
spark.authenticate true
spark.authenticate.secret $(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
spark.master.rest.enabled false
spark.ui.killEnabled false
spark.cores.max $((SLURM_JOB_NUM_NODES * cpus))
spark.scheduler.minRegisteredResourcesRatio 1
spark.scheduler.maxRegisteredResourcesWaitingTime 5min
SETTINGS

"$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.master.Master --host "$host" --port "$port" &
for attempt in $(seq 240); do
  ! (: <"/dev/tcp/$host/$port") 2>/dev/null || break
  if ((attempt == 240)) || ! kill -0 $! 2>/dev/null; then
    echo "Spark's master did not start on $host:$port." >&2
    exit 1
  fi
  sleep 0.5
done

# From Slurm 22.05 to 23.02, srun does not inherit --cpus-per-task. A TERM to srun kills its tasks outright, so the
# workers' step is ended through scancel, which lets them clean up.
srun --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpus-per-task="$cpus" \
  bash -c 'worker "$@"' worker "spark://$host:$port" --cores "$cpus" --memory "$executor_heap" &
workers=$!
disown "$workers"

# shellcheck disable=SC2086 # the options are meant to be split
"$SPARK_HOME/bin/spark-submit" --master "spark://$host:$port" --driver-memory "$driver_heap" \
  --executor-memory "$executor_heap" ${EPISWEEP_SUBMIT_OPTIONS:-} "$1" run "$2" --out "$3" "${@:4}" &
status=0
wait $! || status=$?

# This signals every step but the batch script. The workers' step is not always number 0 in a requeued job.
scancel --signal=TERM "$SLURM_JOB_ID" || true
for _ in $(seq 60); do
  kill -0 "$workers" 2>/dev/null || break
  sleep 0.5
done
exit "$status"
