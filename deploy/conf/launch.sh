# shellcheck shell=bash disable=SC2154
# Starts episweep with the arguments of the script that sources this, after environment.sh.

cache=${EPISWEEP_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/episweep}

# A local run stays on loopback. Executors elsewhere must be able to reach the driver.
case " $* " in
  *[\ =]spark://*) ;;
  *) export SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=localhost ;;
esac

options=("${java_options[@]}" -XX:+UseParallelGC -XX:-UsePerfData -Xlog:disable)
# Where Linux offers them, large pages spare a new heap most of its page faults.
[ ! -e /sys/kernel/mm/transparent_hugepage/enabled ] || options+=(-XX:+UseTransparentHugePages)
[ ! -t 2 ] || options+=(-Depisweep.terminal=true)
main=org.episweep.jobs.cli.Main

# Opening all of Spark's jars would double the time of the commands that need only its file readers.
if [[ ${1:-} =~ ^(plan|eval|solvers)$ && $* != *--jars* && $* != *:/* ]]; then
  readers=("$spark"/jars/{univocity,parquet,hadoop,slf4j-api,jcl-over,snappy,zstd,lz4,aircompressor,commons-pool,jts}*.jar)
  # shellcheck disable=SC2086 # the user's options are meant to be split
  exec "$java" "${options[@]}" -cp "$jar$(printf ':%s' "${readers[@]}")" ${EPISWEEP_JAVA_OPTIONS:-} $main "$@"
fi
options+=(-cp "$jar:$spark/jars/*")

# An archive of the classes that a run loads halves start-up. It is good for one jar and one Java, and is optional.
key=$(cksum <<<"$real_java $version $jar $spark")
archive=$cache/${key%% *}.jsa
if [ ! "$archive.tried" -nt "$jar" ] && mkdir -p "$cache" 2>/dev/null && touch "$archive.tried" 2>/dev/null; then
  [ ! -t 2 ] || echo "Preparing a quick start, once." >&2
  rm -f "$archive"
  if scratch=$(mktemp -d "$cache/warm-up.XXXXXX"); then
    if "$java" "${options[@]}" "-XX:ArchiveClassesAtExit=$scratch/classes.jsa" $main \
      run "$home/conf/warm-up.yaml" --out "$scratch/out" </dev/null >/dev/null 2>&1; then
      mv "$scratch/classes.jsa" "$archive" 2>/dev/null || true
    fi
    rm -rf "$scratch"
  fi
fi
[ ! -f "$archive" ] || options+=("-XX:SharedArchiveFile=$archive")

# shellcheck disable=SC2086 # the user's options are meant to be split
exec "$java" "${options[@]}" ${EPISWEEP_JAVA_OPTIONS:-} $main "$@"
