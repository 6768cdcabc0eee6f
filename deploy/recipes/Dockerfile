# From the root of a clone, after mvn package:
#   docker build -f deploy/recipes/Dockerfile -t REGISTRY/episweep jobs/target
# Any of Apache's images of Spark 3.5 or 4 with Java 17 or later will do.
ARG SPARK_IMAGE=apache/spark:4.0.1
FROM ${SPARK_IMAGE}

# Pods share no disk, so results go to an object store. The connector must be that of the image's own Hadoop.
# For Azure, use hadoop-azure. Spark resolves it once here, so that no pod has to download it.
ARG CONNECTOR=hadoop-aws
USER root
RUN set -eu; \
    hadoop=$(basename /opt/spark/jars/hadoop-client-api-*.jar .jar); \
    /opt/spark/bin/spark-submit --master 'local[1]' --conf spark.jars.ivy=/tmp/resolved \
      --packages "org.apache.hadoop:${CONNECTOR}:${hadoop##*-}" \
      --class org.apache.spark.examples.SparkPi /opt/spark/examples/jars/spark-examples_*.jar 1; \
    cp /tmp/resolved/jars/*.jar /opt/spark/jars/; \
    rm -r /tmp/resolved
COPY episweep.jar /opt/episweep/episweep.jar
USER spark
