
# A cache is valid for one binary and one Java, so target/lok builds its own, and stores it under
# their paths.
case ${XDG_CACHE_HOME-} in
  /*) lok_cache=$XDG_CACHE_HOME ;;
  *) lok_cache=${HOME:-/dev/null}/.cache ;;
esac
lok_caches=$lok_cache/lok/start
lok_cache=$lok_caches$lok_self/${lok_java_home##*/}
lok_aot=$lok_cache/$lok_kind.aot

# Use the cache only if lok and Java are unchanged. The marker folders `*.lok` and `*.java` keep the
# modification times that the two had when the cache was built. `*.whole` is created once the cache
# is safely on disk, so a cache that is newer than that marker is damaged.
lok_same_time() {
  [ -d "$1" ] && [ ! "$1" -nt "$2" ] && [ ! "$1" -ot "$2" ]
}
if [ -s "$lok_aot" ] && [ -d "$lok_aot.whole" ] && [ ! "$lok_aot" -nt "$lok_aot.whole" ] &&
  lok_same_time "$lok_aot.lok" "$lok_self" && lok_same_time "$lok_aot.java" "$lok_java"; then
  lok_exec_cached "$lok_aot" "$lok_self" "$@"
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
    for lok_kind in $lok_kinds; do
      lok_aot=$lok_kind.aot
      mkdir $lok_aot.lok $lok_aot.java && touch -r "$lok_self" $lok_aot.lok &&
        touch -r "$lok_java" $lok_aot.java || exit
      lok_train 19 $lok_kind "$lok_self" || exit
      sync $lok_aot
      rm -rf ../$lok_aot.* && mv $lok_aot $lok_aot.lok $lok_aot.java .. &&
        mkdir ../$lok_aot.whole || exit
    done
    cd .. && rm -rf busy
  } &
)

exec "$lok_java" $lok_flags $lok_uncached -jar "$lok_self" "$@"
