#!/usr/bin/env bash
# Runs a sweep on Kubernetes, with the image from the Dockerfile beside this:
#   kubernetes.sh k8s://https://HOST:PORT REGISTRY/episweep s3a://BUCKET/sweep.yaml s3a://BUCKET/results
# Once, for the namespace, give the driver the right to start executors, and store the object store's keys:
#   kubectl create serviceaccount spark
#   kubectl create rolebinding spark --clusterrole=edit --serviceaccount=default:spark
#   kubectl create secret generic store --from-literal=AWS_ACCESS_KEY_ID=... --from-literal=AWS_SECRET_ACCESS_KEY=...
set -euo pipefail

keys=()
for pod in driver executor; do
  for key in AWS_ACCESS_KEY_ID AWS_SECRET_ACCESS_KEY; do
    keys+=(--conf "spark.kubernetes.$pod.secretKeyRef.$key=store:$key")
  done
done

# The image's user has no home, and Ivy needs a folder that it can write to.
exec "$SPARK_HOME/bin/spark-submit" --master "$1" --deploy-mode cluster \
  --conf "spark.kubernetes.container.image=$2" \
  --conf "spark.kubernetes.namespace=${NAMESPACE:-default}" \
  --conf spark.kubernetes.authenticate.driver.serviceAccountName=spark \
  --conf spark.jars.ivy=/tmp/ivy \
  --conf "spark.executor.instances=${EXECUTORS:-4}" --conf "spark.executor.cores=${CORES:-4}" "${keys[@]}" \
  --class org.episweep.jobs.cli.Main local:///opt/episweep/episweep.jar run "$3" --out "$4" "${@:5}"
