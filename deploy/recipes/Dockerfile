# From the root of a clone, after mvn package:
#   docker build -f deploy/recipes/Dockerfile -t REGISTRY/episweep jobs/target
# Any of Apache's images of Spark 3.5 or 4 with Java 17 or later will do.
ARG SPARK_IMAGE=apache/spark:4.0.1
FROM ${SPARK_IMAGE}
COPY episweep.jar /opt/episweep/episweep.jar
