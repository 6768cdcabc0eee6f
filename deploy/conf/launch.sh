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
# This lets a long run load the Vector API. Adding that module here would print a warning every time.
options+=(--add-exports=java.base/jdk.internal.module=ALL-UNNAMED)
[ ! -t 2 ] || options+=(-Depisweep.terminal=true)
main=org.episweep.jobs.cli.Main

command=help
results=
for word in "$@"; do
  [[ $command != help || ! $word =~ ^(run|plan|eval|solvers|sql|status|sensitivity|plot)$ ]] || command=$word
  [[ -n $results || ! -f $word/_sweep.json ]] || results=$word
done
# Help is not worth waiting for an archive.
[[ $command =~ ^(plan|eval|solvers)$ || (" $* " != *" --help "* && " $* " != *" -h "*) ]] || command=help

# Solvers keep little alive, so a growing heap would only cost them page faults.
[[ $command != run ]] || options+=(-XX:GCTimeRatio=9)

# Opening all of Spark's jars would double the time of the commands that need only its file readers.
if [[ $command =~ ^(plan|eval|solvers)$ && $* != *--jars* && $* != *--verbose* && $* != *:/* ]]; then
  readers=("$spark"/jars/{parquet,hadoop,slf4j-api,jcl-over,snappy,zstd,lz4,aircompressor,commons-pool,jts}*.jar)
  # shellcheck disable=SC2086 # the user's options are meant to be split
  exec "$java" "${options[@]}" -cp "$jar$(printf ':%s' "${readers[@]}")" ${EPISWEEP_JAVA_OPTIONS:-} $main "$@"
fi
options+=(-cp "$jar:$spark/jars/*")

kind=runs
[[ ! $command =~ ^(sql|sensitivity|plot)$ ]] || kind=queries

# A query of a small folder is over before Java's second compiler pays for itself.
if [[ $kind == queries && -n $results ]] && (($(find "$results/" -name '*.parquet' 2>/dev/null | head -n 501 | wc -l) <= 500)) &&
  (($(du -sk "$results/" 2>/dev/null | cut -f 1) <= 4000)); then
  options+=(-XX:TieredStopAtLevel=1)
fi

# An archive of the classes that a command loads halves start-up. It is good for one jar and one Java, and is optional.
key=$(cksum <<<"$real_java $version $jar $spark")
archive=$cache/$kind-${key%% *}.jsa
if [ ! "$archive.tried" -nt "$jar" ]; then
  if [[ $command =~ ^(run|sql|sensitivity|plot)$ ]] && mkdir -p "$cache" 2>/dev/null && touch "$archive.tried" 2>/dev/null; then
    rm -f "$archive"
    if scratch=$(mktemp -d "$cache/warm-up.XXXXXX"); then
      if patiently "Preparing a quick start for $kind, once" /dev/null "$java" "${options[@]}" -XX:TieredStopAtLevel=1 \
        "-XX:ArchiveClassesAtExit=$scratch/classes.jsa" org.episweep.jobs.cli.WarmUp "$kind" "$home/conf/warm-up.yaml" "$scratch"; then
        mv "$scratch/classes.jsa" "$archive" 2>/dev/null || true
      fi
      rm -rf "$scratch"
    fi
  fi
fi
[ ! "$archive" -nt "$jar" ] || options+=("-XX:SharedArchiveFile=$archive")

# shellcheck disable=SC2086 # the user's options are meant to be split
exec "$java" "${options[@]}" ${EPISWEEP_JAVA_OPTIONS:-} $main "$@"
