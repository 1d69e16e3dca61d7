
# The jar follows this header. The self-contained lok's find_java names an unpacked one instead.
lok_jar=$0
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
# lok loads no classes but its own, so a start without a cache need not verify them.
lok_uncached="-Xshare:auto -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"

# The version or a page of help needs so few classes that the cache below would only slow it.
case $#:${1-}:${2-}:${3-} in
  3:run:*) ;;
  1:--version:: | 1:--help:: | 2:*:--help: | 3:*:--help | [123]:help:*)
    exec "$lok_java" $lok_flags $lok_uncached -jar "$lok_jar" "$@" ;;
esac

lok_self=$0
if [ -L "$0" ] || [ "${0#/}" = "$0" ]; then
  lok_self=$(readlink -f "$0" 2>/dev/null) || lok_self=$0
fi

# The JVM's AOT cache removes most of the start-up time. The JVM loads the whole cache at every
# start, so the skill commands have a separate one. Each kind is a table in training.toml.
lok_kinds="runs skills"
case ${1-} in
  skill | hub | agents | completion) lok_kind=skills ;;
  *) lok_kind=runs ;;
esac
# The methods of a step or a scan all get hot at once. The JVM would answer the long queue by putting
# off their compilation, and a long workflow would stay slow for a thousand steps.
lok_flags="$lok_flags -XX:Tier3LoadFeedback=100"
# Skills are garbage as soon as they are written, and reusing memory is quicker than touching more.
case ${1-}:${2-} in skill:add | skill:install) lok_flags="$lok_flags -Xmn16m" ;; esac
# The JVM accepts a cache only with the options that built it. The cache records no method profiles,
# because a short run would then compile methods that it never needs.
lok_cached="--enable-native-access=ALL-UNNAMED -XX:+UnlockDiagnosticVMOptions -XX:-AOTRecordTraining
  -XX:-AOTReplayTraining"

# lok_train NICENESS KIND JAR [OPTION...] writes KIND.aot in the current folder.
lok_train() {
  lok_niceness=$1 lok_table=$2 lok_classes=$3
  shift 3
  nice -n "$lok_niceness" "$lok_java" $lok_flags $lok_cached "$@" -XX:AOTCacheOutput="$lok_table.aot" \
    -cp "$lok_classes" dev.lok.cli.AotTrainer "$lok_table"
}

# lok_exec_cached CACHE JAR [ARGUMENT...] becomes lok. The JVM ignores a cache that does not fit.
lok_exec_cached() {
  lok_aot=$1 lok_classes=$2
  shift 2
  exec "$lok_java" $lok_flags $lok_cached -XX:AOTCache="$lok_aot" -XX:ArchiveRelocationMode=0 \
    -Dlok.program="$lok_self" -cp "$lok_classes" dev.lok.cli.Main "$@"
}
