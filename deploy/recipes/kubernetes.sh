#!/usr/bin/env bash
# Runs a sweep on Kubernetes, with the image from the Dockerfile beside this.
set -euo pipefail

usage() {
  cat <<'TEXT'
Usage: kubernetes.sh k8s://https://HOST:PORT REGISTRY/episweep s3a://BUCKET/sweep.yaml s3a://BUCKET/results [OPTION]...
Each --conf NAME=VALUE goes to spark-submit, and any other option to episweep's run. The exit code is the driver's.
SPARK_HOME must name a Spark distribution. NAMESPACE, EXECUTORS and CORES default to default, 4 and 4, and
EPISWEEP_SUBMIT_OPTIONS holds more options for spark-submit, such as --jars.
Once, for the namespace, give the driver the right to start executors, and store the object store's keys:
  kubectl create serviceaccount spark
  kubectl create rolebinding spark --clusterrole=edit --serviceaccount=default:spark
  kubectl create secret generic store --from-literal=AWS_ACCESS_KEY_ID=... --from-literal=AWS_SECRET_ACCESS_KEY=...
TEXT
}

# stop CODE MESSAGE
stop() {
  echo "kubernetes.sh: $2" >&2
  exit "$1"
}

# The image's user has no home, and Ivy needs a folder that it can write to.
settings=(--conf spark.jars.ivy=/tmp/ivy
  --conf "spark.kubernetes.namespace=${NAMESPACE:-default}"
  --conf spark.kubernetes.authenticate.driver.serviceAccountName=spark
  --conf "spark.executor.instances=${EXECUTORS:-4}" --conf "spark.executor.cores=${CORES:-4}")
for pod in driver executor; do
  for key in AWS_ACCESS_KEY_ID AWS_SECRET_ACCESS_KEY; do
    settings+=(--conf "spark.kubernetes.$pod.secretKeyRef.$key=store:$key")
  done
done

# The user's settings come after ours, since spark-submit keeps the last value that it is given.
words=()
while (($#)); do
  case $1 in
    -h | --help) usage && exit 0 ;;
    --conf=*) settings+=(--conf "${1#--conf=}") ;;
    --conf)
      (($# > 1)) || stop 2 "--conf needs NAME=VALUE after it"
      settings+=(--conf "$2")
      shift
      ;;
    *) words+=("$1") ;;
  esac
  shift
done
((${#words[@]} >= 4)) || stop 2 "give the master, the image, the sweep and the results folder; see --help"
[ -n "${SPARK_HOME:-}" ] || stop 2 "set SPARK_HOME to the folder of a Spark distribution"

log=$(mktemp)
trap 'rm -f "$log"' EXIT
# shellcheck disable=SC2086 # the options are meant to be split
"$SPARK_HOME/bin/spark-submit" --master "${words[0]}" --deploy-mode cluster \
  --conf "spark.kubernetes.container.image=${words[1]}" "${settings[@]}" ${EPISWEEP_SUBMIT_OPTIONS:-} \
  --class org.episweep.jobs.cli.Main local:///opt/episweep/episweep.jar \
  run "${words[2]}" --out "${words[3]}" "${words[@]:4}" 2>&1 | tee "$log" >&2

# spark-submit exits with 0 whatever becomes of the driver (SPARK-26365), but it logs each state of the driver's pod.
last_logged() {
  grep -oE "$1" "$log" | tail -n 1 | sed 's/.*: //' || true
}
case $(last_logged 'phase: [A-Za-z]+') in
  Succeeded) ;;
  Failed)
    code=$(last_logged 'exit code: [1-9][0-9]*')
    stop "${code:-1}" "the driver failed; see why with: kubectl logs $(last_logged 'pod name: [a-z0-9.-]+')"
    ;;
  *) stop 1 "spark-submit did not report the driver's end; let it wait and log at the level INFO, and check the results with status" ;;
esac
