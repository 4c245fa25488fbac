# shellcheck shell=sh
# What the launchers of a checkout and of a release share. The caller sets lib, which is this folder, jar and cache.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
native=--enable-native-access=ALL-UNNAMED

fail() {
  echo "error: $1" >&2
  exit 2
}

command -v "$java" >/dev/null 2>&1 || fail "sepl needs Java 17 or later, and there is no $java here"

# An archive of the classes that a first question loads makes the start several times faster. It fits one jar and one Java.
make_archive() {
  rm -f "$cache"/*.jsa
  "$java" -Xshare:off -XX:DumpLoadedClassList="$archive.$$.list" -jar "$jar" --timeout 10 -e "$(cat "$lib/warm-up.sepl")" ||
    true
  "$java" "$native" -Xshare:dump -XX:SharedClassListFile="$archive.$$.list" -XX:SharedArchiveFile="$archive.$$" -cp "$jar" ||
    : >"$archive.$$"
  mv -f "$archive.$$" "$archive"
  rm -f "$archive.$$.list"
}

launch() {
  # The listing has the files' times, which must read the same whatever the user's time zone and locale.
  archive=$cache/$(TZ=UTC0 LC_ALL=C TIME_STYLE=locale ls -iLn "$jar" "$(command -v "$java")" | cksum).jsa
  if [ ! -e "$archive" ] && mkdir -p "$cache" 2>/dev/null && [ -w "$cache" ]; then
    [ ! -t 2 ] || echo "Preparing sepl for quick starts; this happens once." >&2
    make_archive </dev/null >/dev/null 2>&1 || true
  fi
  [ -s "$archive" ] && shared=-XX:SharedArchiveFile=$archive || shared=-Xshare:auto

  # Under another locale Java would garble arguments and file names that are not ASCII.
  locale=${LC_ALL:-${LC_CTYPE:-${LANG:-C}}}
  if [ ! -d /System/Library ]; then
    LC_ALL=C.UTF-8
    export LC_ALL
  fi
  # The serial collector needs less memory and is quicker on large heaps, but Java 17 starts sooner with its default one.
  [ "${1:-}" = -e ] && collector= || collector=-XX:+UseSerialGC
  # With -jar Java would first read the jar's index, which a small question never needs and which takes an eighth of its time.
  # shellcheck disable=SC2086 # These are lists of options.
  exec "$java" "$shared" -Xlog:disable $collector -XX:-UsePerfData "$native" \
    -Dsepl.locale="$locale" ${SEPL_JAVA_OPTS:-} -cp "$jar" sepl.repl.Main "$@"
}
