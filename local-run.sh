#!/usr/bin/env bash
# Runs episweep from this clone, and builds it first if the source has changed. Try: ./local-run.sh --help
set -euo pipefail

script=$(readlink -f "${BASH_SOURCE[0]}" 2>/dev/null) || script=$(CDPATH='' cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/local-run.sh
root=${script%/*}
home=$root/deploy
# shellcheck source=deploy/conf/environment.sh
source "$home/conf/environment.sh"

# Whether the job jar and Spark's jars exist, and no source or pom is newer than the job jar.
is_built() {
  [ -f "$jar" ] && [ -f "$spark/RELEASE" ] &&
    [ -z "$(find "$root"/pom.xml "$root"/*/pom.xml "$root"/*/src/main -newer "$jar" -print -quit)" ]
}

build() {
  command -v "${JAVA_HOME:+$JAVA_HOME/bin/}javac" >/dev/null ||
    fail "no JDK was found${JAVA_HOME:+ in JAVA_HOME ($JAVA_HOME)}; install JDK 17 or later, or set JAVA_HOME"
  command -v mvn >/dev/null || fail "Maven was not found; install Maven 3.8 or later"
  mkdir -p "$root/target"
  # Take a lock, since two first runs at once would build over each other.
  exec 9>"$root/target/build.lock"
  if command -v flock >/dev/null; then flock 9; fi
  if ! is_built; then
    local doing="Building episweep. The first build downloads Spark, and takes a few minutes"
    [ ! -f "$jar" ] || doing="The source has changed, so episweep is being rebuilt"
    if ! (cd "$root" && run_with_dots "$doing" "$root/target/build.log" mvn -B -q -Dquick -Dmaven.test.skip package); then
      tail -n 30 "$root/target/build.log" >&2
      fail "the build failed; its log is $root/target/build.log"
    fi
    if [ "${EPISWEEP_QUICK_START:-}" != never ]; then
      # shellcheck disable=SC2016 # the inner shell expands $0
      EPISWEEP_QUICK_START=now run_with_dots "Preparing quick starts" /dev/null \
        bash -c '"$0" run --help & "$0" sql --help; wait' "$home/bin/episweep" || true
    fi
  fi
  exec 9>&-
}

export EPISWEEP_CACHE=${EPISWEEP_CACHE:-$root/target/cache}
is_built || build
# shellcheck source=deploy/conf/launch.sh
source "$home/conf/launch.sh"
