# shellcheck shell=bash disable=SC2034,SC2154
# Shared by the scripts, which set $home first. Finds Java, the job jar and Spark's jars, in a release or in a clone.

fail() {
  echo "episweep: $1" >&2
  exit 1
}

# run_with_dots MESSAGE LOG COMMAND... runs a slow command with its output in LOG. Meanwhile it shows MESSAGE, and
# a dot every two seconds. Ctrl-C ends the whole script.
run_with_dots() {
  local log=$2 status=0 dots
  printf '%s' "$1" >&2
  shift 2
  (while sleep 2 >/dev/null 2>&1 && kill -0 $$ 2>/dev/null; do printf . >&2; done) >/dev/null 9>&- &
  dots=$!
  # Java handles Ctrl-C itself and then exits, from which bash would conclude that the script should carry on.
  trap 'echo >&2; trap - INT; kill -INT $$' INT
  "$@" </dev/null >"$log" 2>&1 || status=$?
  trap - INT
  # A subshell that gets SIGTERM just after it starts would run this script's EXIT trap, so it gets SIGKILL.
  { kill -KILL "$dots" && wait "$dots"; } 2>/dev/null || true
  echo >&2
  return "$status"
}

if [ -f "$home/pom.xml" ]; then
  jar=${home%/*}/jobs/target/episweep.jar
  spark=$home/target/spark-$(sed -n 's|.*<spark.version>\(.*\)</spark.version>.*|\1|p' "$home/../pom.xml")
else
  jar=$home/lib/episweep.jar
  spark=$home/spark
fi
spark=${EPISWEEP_SPARK:-$spark}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
  fail "Java was not found${JAVA_HOME:+ in JAVA_HOME ($JAVA_HOME)}; install JDK 17 or later, or set JAVA_HOME"

# The JDK's release file gives its version without the cost of starting Java.
real_java=$(readlink -f "$java" 2>/dev/null || echo "$java")
version=$(sed -n 's/^JAVA_VERSION="\(.*\)"/\1/p' "${real_java%/bin/java}/release" 2>/dev/null || true)
[ -n "$version" ] || version=$("$java" -version 2>&1 | sed -n 's/.* version "\([^"]*\)".*/\1/p')
major=${version%%[!0-9]*}
[ "${major:-0}" -ge 17 ] || fail "$java is version ${version:-unknown}; install JDK 17 or later, or set JAVA_HOME"

# In the C locale, or one that is not installed, Java cannot open a path with accents.
case $(locale charmap 2>/dev/null || true) in
  ANSI_X3.4-1968 | US-ASCII | '') export LC_ALL=C.UTF-8 ;;
esac

java_options=("@$home/conf/spark.options")
[ "$major" -lt 23 ] || java_options+=(--sun-misc-unsafe-memory-access=allow)
