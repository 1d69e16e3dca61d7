
find_java java || exit

# Outside a UTF-8 locale the JVM destroys non-ASCII arguments and file names. Main undoes this for
# the programs that lok starts.
export LOK_OUTER_LC_ALL="${LC_ALL-}" LC_ALL=C.UTF-8

# Java's option variables are mostly set for other programs, and a collector, an agent or a log in
# them would stop lok or spoil its output. So lok's JVM keeps only the system properties, such as a
# proxy, and a heap limit that is large enough. Main restores the variables for lok's children.
lok_keep_options() {
  lok_rest=$2 lok_kept=
  while [ -n "$lok_rest" ]; do
    lok_next_option
    case ${lok_option#[\"\']} in
      -Djava.security.manager* | -Djava.system.class.loader=* | -Dslf4j.* | -D*.encoding=*) continue ;;
      -D* | -XX:MaxRAMPercentage=[1-9]*) ;;
      -Xmx* | -XX:MaxHeapSize=*) lok_is_enough_heap "${lok_option##*[x=]}" 2>/dev/null || continue ;;
      *) continue ;;
    esac
    lok_kept=${lok_kept:+$lok_kept }$lok_option
  done
  export "LOK_OUTER_$1=$2" "$1=$lok_kept"
  [ -n "$lok_kept" ] || unset "$1"
}

# Moves the first word of lok_rest to lok_option. As in the JVM, quotes may hold spaces.
lok_next_option() {
  lok_option=
  while :; do
    lok_plain=${lok_rest%%[[:space:]\"\']*}
    lok_option=$lok_option$lok_plain lok_rest=${lok_rest#"$lok_plain"}
    lok_end=${lok_rest%"${lok_rest#?}"} lok_rest=${lok_rest#?}
    case $lok_end$lok_rest in
      \"*\"* | \'*\'*) ;;
      [\"\']*) lok_option= lok_rest= && return ;;
      *) return ;;
    esac
    lok_option=$lok_option$lok_end${lok_rest%%"$lok_end"*}$lok_end lok_rest=${lok_rest#*"$lok_end"}
  done
}

# Whether a size such as 2g is 128 MB or more.
lok_is_enough_heap() {
  case $1 in
    *[gGtT]) [ "${1%?}" -ge 1 ] ;;
    *[mM]) [ "${1%?}" -ge 128 ] ;;
    *[kK]) [ "${1%?}" -ge 131072 ] ;;
    *) [ "$1" -ge 134217728 ] ;;
  esac
}

[ -z "${JAVA_TOOL_OPTIONS+set}" ] || lok_keep_options JAVA_TOOL_OPTIONS "$JAVA_TOOL_OPTIONS"
[ -z "${JDK_JAVA_OPTIONS+set}" ] || lok_keep_options JDK_JAVA_OPTIONS "$JDK_JAVA_OPTIONS"
[ -z "${_JAVA_OPTIONS+set}" ] || lok_keep_options _JAVA_OPTIONS "$_JAVA_OPTIONS"

# With stdin closed, the first file that the JVM opens would take its place.
{ true 3<&0; } 2>/dev/null || exec </dev/null

# lok mostly waits for others, so it takes the collector and the compiler that start soonest. The
# young generation holds the parse of a long workflow, which would be slow to collect halfway.
lok_java=$lok_java_home/bin/java
lok_flags="-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xms96m -Xmn72m
  -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages -Xlog:disable
  -Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider -Dslf4j.internal.verbosity=ERROR"

# The version or a page of help needs so few classes that the cache below would only slow it.
case $#:${1-}:${2-}:${3-} in
  3:run:*) ;;
  1:--version:: | 1:--help:: | 2:*:--help: | 3:*:--help | [123]:help:*)
    exec "$lok_java" $lok_flags -Xshare:auto -jar "$0" "$@" ;;
esac

# The JVM's AOT cache removes most of the start-up time. A cache is valid for one binary and one
# Java, so it is stored under their paths. The JVM loads the whole cache at every start, so the skill
# commands have a separate one.
lok_self=$0
if [ -L "$0" ] || [ "${0#/}" = "$0" ]; then
  lok_self=$(readlink -f "$0" 2>/dev/null) || lok_self=$0
fi
case ${XDG_CACHE_HOME-} in
  /*) lok_cache=$XDG_CACHE_HOME ;;
  *) lok_cache=${HOME:-/dev/null}/.cache ;;
esac
lok_caches=$lok_cache/lok/start
lok_cache=$lok_caches$lok_self/${lok_java_home##*/}
case ${1-} in
  skill | hub | agents | completion) lok_aot=$lok_cache/skills.aot ;;
  *) lok_aot=$lok_cache/runs.aot ;;
esac
# The JVM accepts a cache only with the options that built it. The cache records no method profiles,
# because a short run would then compile methods that it never needs.
lok_cached="--enable-native-access=ALL-UNNAMED -XX:+UnlockDiagnosticVMOptions -XX:-AOTRecordTraining
  -XX:-AOTReplayTraining"

# Use the cache only if lok and Java are unchanged. The marker folders `*.lok` and `*.java` keep the
# modification times that the two had when the cache was built. `*.whole` is created once the cache
# is safely on disk, so a cache that is newer than that marker is damaged.
lok_same_time() {
  [ -d "$1" ] && [ ! "$1" -nt "$2" ] && [ ! "$1" -ot "$2" ]
}
if [ -s "$lok_aot" ] && [ -d "$lok_aot.whole" ] && [ ! "$lok_aot" -nt "$lok_aot.whole" ] &&
  lok_same_time "$lok_aot.lok" "$lok_self" && lok_same_time "$lok_aot.java" "$lok_java"; then
  exec "$lok_java" $lok_flags $lok_cached -XX:AOTCache="$lok_aot" -XX:ArchiveRelocationMode=0 \
    -cp "$lok_self" dev.lok.cli.Main "$@"
fi

# Removes the caches of binaries that no longer exist. A cache is ./BINARY/JAVA below lok_caches, and
# another binary's cache may lie below that, so only known names and empty folders are removed.
lok_remove_stale_caches() (
  cd "$lok_caches" || exit
  find . -type d -name '*.aot.lok' -prune -exec sh -c '
    for marker; do
      cache=${marker%/*}
      cache=${cache%/busy}
      binary=${cache%/*}
      [ -f "${binary#.}" ] && continue
      rm -rf "$cache"/runs.aot* "$cache"/skills.aot* "$cache/busy"
      rmdir -p "$cache"
    done' sh {} +
)

# The process that creates the folder `busy` builds the caches, in the background. After a failure
# the folder stays, which stops other processes from trying again for a day.
[ "${CI-}" = true ] || (
  exec </dev/null >/dev/null 2>&1 3>&- 4>&- 5>&- 6>&- 7>&- 8>&- 9>&-
  {
    find "$lok_cache/busy" -prune -mtime +0 -exec rm -rf {} +
    mkdir -p "$lok_cache" && mkdir "$lok_cache/busy" && cd "$lok_cache/busy" || exit
    lok_remove_stale_caches
    for lok_kind in runs skills; do
      lok_aot=$lok_kind.aot
      mkdir $lok_aot.lok $lok_aot.java && touch -r "$lok_self" $lok_aot.lok &&
        touch -r "$lok_java" $lok_aot.java || exit
      nice -n 19 "$lok_java" $lok_flags $lok_cached -XX:AOTCacheOutput=$lok_aot \
        -cp "$lok_self" dev.lok.cli.AotTrainer $lok_kind || exit
      sync $lok_aot
      rm -rf ../$lok_aot.* && mv $lok_aot $lok_aot.lok $lok_aot.java .. &&
        mkdir ../$lok_aot.whole || exit
    done
    cd .. && rm -rf busy
  } &
)

exec "$lok_java" $lok_flags -Xshare:auto -jar "$lok_self" "$@"
