#!/usr/bin/env bash
# A Spark standalone cluster that lasts as long as one Slurm job:
#   sbatch slurm.sbatch episweep.jar sweep.yaml /shared/results
# SPARK_HOME must name a Spark distribution, and all three paths must be on storage that the nodes share.
# If the job meets its time limit, submit it again, and it resumes.
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=32G
#SBATCH --time=04:00:00
set -euo pipefail

scratch=${TMPDIR:-/tmp}/episweep-$SLURM_JOB_ID
port=$((20000 + SLURM_JOB_ID % 10000))
master=spark://$(hostname):$port
export SPARK_LOCAL_DIRS=$scratch

# Without a secret, anyone on the cluster's network could run code as you.
export SPARK_CONF_DIR=$SLURM_SUBMIT_DIR/.spark-$SLURM_JOB_ID
mkdir -m 700 "$SPARK_CONF_DIR"
trap 'rm -r "$SPARK_CONF_DIR"' EXIT
cat >"$SPARK_CONF_DIR/spark-defaults.conf" <<SETTINGS
spark.authenticate true
spark.authenticate.secret $(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
spark.master.rest.enabled false
spark.ui.killEnabled false
SETTINGS

"$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.master.Master --host "$(hostname)" --port "$port" &
srun "$SPARK_HOME/bin/spark-class" org.apache.spark.deploy.worker.Worker "$master" \
  --cores "$SLURM_CPUS_PER_TASK" --memory 24g --work-dir "$scratch" &
sleep 15

"$SPARK_HOME/bin/spark-submit" --master "$master" --executor-memory 16g "$1" run "$2" --out "$3"
