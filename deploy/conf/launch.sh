# shellcheck shell=bash disable=SC2154
# Chooses Java's options for a command, and starts episweep with the arguments of the script that sources this file.
# That script must source environment.sh first.

cache=${EPISWEEP_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/episweep}

# Bind Spark to loopback, unless the master is a standalone cluster, whose executors must be able to reach the driver.
case " $* " in
  *[\ =]spark://*) ;;
  *) export SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=localhost ;;
esac

options=("${java_options[@]}" -XX:-UsePerfData -Xlog:disable)
# Java refuses to start with two garbage collectors, so ours gives way to the user's, and to a file that may name one.
chooses_collector='-XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC|-XX:(VMOptionsFile|Flags)=|[[:space:]]@'
[[ " ${EPISWEEP_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" =~ $chooses_collector ]] ||
  options+=(-XX:+UseParallelGC)
# Where Linux offers them, large pages spare a new heap most of its page faults.
[ ! -e /sys/kernel/mm/transparent_hugepage/enabled ] || options+=(-XX:+UseTransparentHugePages)
# This lets a long run load the Vector API. Adding that module here would print a warning every time.
options+=(--add-exports=java.base/jdk.internal.module=ALL-UNNAMED)
[ ! -t 2 ] || options+=(-Depisweep.terminal=true)
main=org.episweep.jobs.cli.Main

# Find the command, whether help is asked for, and any argument that is a results folder.
command=
wants_help=false
results=
for word in "$@"; do
  [[ -n $command || ! $word =~ ^(run|plan|eval|solvers|sql|status|sensitivity|summari[sz]e|decide|plot)$ ]] || command=$word
  [[ $word != --help && $word != -h ]] || wants_help=true
  [[ -n $results || ! -f $word/_sweep.json ]] || results=$word
done

# Let the collector take up to a tenth of the time before it grows the heap. Solvers keep few objects alive, so a larger
# heap would only cost them page faults.
[[ $command != run ]] || options+=(-XX:GCTimeRatio=9)
# With less inlining, Java's optimising compiler has a third less to do in a run's first seconds, and the solvers are as fast.
[[ $command != run ]] || options+=(-XX:FreqInlineSize=100 -XX:InlineSmallCode=1000)

# Commands without Spark get only the jars that read local files, since opening all of Spark's would double their time.
if [[ $command =~ ^(plan|eval|solvers)$ && $* != *--jars* && $* != *--verbose* && $* != *:/* ]]; then
  readers=("$spark"/jars/{parquet,hadoop,slf4j-api,jcl-over,snappy,zstd,lz4,aircompressor,commons-pool,jts}*.jar)
  # shellcheck disable=SC2086 # the user's options are meant to be split
  exec "$java" "${options[@]}" -cp "$jar$(printf ':%s' "${readers[@]}")" ${EPISWEEP_JAVA_OPTIONS:-} $main "$@"
fi
options+=(-cp "$jar:$spark/jars/*")

archive_kind=runs
[[ ! $command =~ ^(sql|sensitivity|summari[sz]e|decide|plot)$ ]] || archive_kind=queries

# A query of a small folder, up to 500 parts and 4 MB, is over before Java's optimising compiler (C2) pays for itself.
# A query that may call a solver, which takes a struct, is the exception. So is the prompt, at which any query may follow.
may_solve=false
if [[ $command == sql ]]; then
  statements=$*
  for word in "$@"; do
    [[ ! -f ${word#--file=} ]] || statements+=$(head -c 100000 -- "${word#--file=}" | tr -d '\0')
  done
  [[ ! $statements =~ [sS][tT][rR][uU][cC][tT]|--function && $# -gt 2 ]] || may_solve=true
fi
if [[ $archive_kind == queries && -n $results && $may_solve == false ]] && (($(find "$results/" -name '*.parquet' 2>/dev/null | head -n 501 | wc -l) <= 500)) &&
  (($(du -sk "$results/" 2>/dev/null | cut -f 1) <= 4000)); then
  options+=(-XX:TieredStopAtLevel=1)
fi

# A class data sharing (CDS) archive of the classes that a command loads halves start-up. Each archive suits one jar and
# one Java, and the command works without it.
key=$(cksum <<<"$real_java $version $jar $spark")
archive=$cache/$archive_kind-${key%% *}.jsa
jar_size=$(wc -c <"$jar")

# Whether an attempt to make the archive has come to an end with this very jar, so that a failed one is not repeated. The
# file ending in .tried has that jar's date and holds its size. A jar that replaces it may well have an older date.
was_tried() {
  [[ -f $archive.tried && ! $archive.tried -nt $jar && ! $archive.tried -ot $jar && $(<"$archive.tried") == "$jar_size" ]]
}

# Makes the archive, unless another process is doing so. The scratch folder serves as the lock.
make_archive() {
  scratch=$archive.making
  # A warm-up takes seconds, so an older folder is that of a process that was killed.
  [ -z "$(find "$scratch" -prune -mmin +10 2>/dev/null)" ] || rm -rf "$scratch"
  mkdir -p "$cache" 2>/dev/null && mkdir "$scratch" 2>/dev/null || return 0
  trap 'rm -rf "$scratch"' EXIT
  rm -f "$archive" "$archive.tried"
  # The warm-up has its own heap and temporary folder, since the defaults may be what the user's options are there to mend.
  if run_with_dots "Preparing a quick start for $archive_kind, once" /dev/null "$java" "${options[@]}" -XX:TieredStopAtLevel=1 \
    -Xmx700m "-Djava.io.tmpdir=$scratch" "-XX:ArchiveClassesAtExit=$scratch/classes.jsa" \
    org.episweep.jobs.cli.WarmUp "$archive_kind" "$home/conf/warm-up.yaml" "$scratch"; then
    mv "$scratch/classes.jsa" "$archive" 2>/dev/null || true
  fi
  { echo "$jar_size" >"$archive.tried" && touch -r "$jar" "$archive.tried"; } 2>/dev/null || true
  rm -rf "$scratch"
  trap - EXIT
}

# Makes the archive once this command has ended, at the lowest priority, so that the command neither waits nor shares a core.
make_archive_later() {
  (
    while kill -0 $$ 2>/dev/null; do sleep 1; done
    renice -n 19 -p "$(exec sh -c 'echo $PPID')" || true
    was_tried || make_archive
  ) </dev/null >/dev/null 2>&1 &
}

# Only a command that starts Spark is worth a new archive.
if [[ $command =~ ^(run|sql|sensitivity|summari[sz]e|decide|plot)$ ]] && ! was_tried; then
  case ${EPISWEEP_QUICK_START:-later} in
    now) make_archive ;;
    later) [[ $wants_help == true ]] || make_archive_later ;;
    never) ;;
    *) fail "EPISWEEP_QUICK_START is \"$EPISWEEP_QUICK_START\"; it must be now, later or never" ;;
  esac
fi
if [ -f "$archive" ] && was_tried; then
  options+=("-XX:SharedArchiveFile=$archive")
fi

# shellcheck disable=SC2086 # the user's options are meant to be split
exec "$java" "${options[@]}" ${EPISWEEP_JAVA_OPTIONS:-} $main "$@"
