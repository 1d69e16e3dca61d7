#!/bin/sh
# The self-contained lok's find_java. It unpacks, once, the two archives that follow this header:
# a Java, and lok's jar with its start-up caches.
find_java() {
  case ${XDG_CACHE_HOME-} in
    /*) lok_unpack "$XDG_CACHE_HOME/lok/java" ;;
    *) lok_unpack "${HOME:-/dev/null}/.cache/lok/java" ;;
  esac 2>/dev/null && return
  # With no cache folder to write to, it takes a temporary one that is surely the user's own.
  lok_spare=${TMPDIR:-/tmp}/lok-java-$(id -u)
  mkdir -m 700 "$lok_spare" 2>/dev/null
  [ -O "$lok_spare" ] && [ ! -L "$lok_spare" ] && lok_unpack "$lok_spare" && return
  echo "lok cannot unpack its Java: point XDG_CACHE_HOME at a folder with 200 MB free, where programs may run, or download lok again" >&2
  return 2
}

lok_unpack() {
  # The JVM splits a class path at a colon, and rewrites %p and %t in the path of a cache.
  case $1 in *:* | *%[pt]*) return 1 ;; esac
  lok_java_home=$1/@ID@
  lok_jar=$lok_java_home/lib/null # dist.sh explains the name.
  lok_is_whole && return
  # What is there and is still not whole is damaged: a link is made only to a finished folder.
  if lok_old=$(readlink "$lok_java_home") || [ -e "$lok_java_home" ]; then
    lok_is_whole && return
    rm -rf "$lok_java_home"
    case $lok_old in */*) ;; unpacked-*) rm -rf "${1:?}/$lok_old" ;; esac
  fi
  [ -d "$1" ] || rm -f "$1"
  mkdir -p "$1" && lok_own=$1/unpacked-@ID@-$$ && rm -rf "$lok_own" && mkdir "$lok_own" || return
  lok_remove_unused "$1"
  # Of several that start at once, the first to make the link wins, and the others use its files.
  if lok_extract_both "$lok_own" && lok_with_files "$lok_own" lok_stamp; then
    ln -sn "${lok_own##*/}" "$lok_java_home" && lok_is_whole && return
  fi
  rm -rf "$lok_own"
  lok_is_whole
}

# Each archive gets a core. The JVM accepts the caches only if the jar has the time that it had
# when they were built.
lok_extract_both() {
  lok_start=@START@
  mkdir "$1/lib" || return
  lok_extract "$lok_start" @JAVA_SIZE@ "$1" &
  lok_extract $((lok_start + @JAVA_SIZE@)) @LOK_SIZE@ "$1/lib"
  lok_status=$?
  wait $! && [ $lok_status = 0 ] && TZ=UTC0 touch -t @JAR_TIME@ "$1/lib/null"
}

lok_extract() {
  tail -c "+$1" "$0" | head -c "$2" | tar -xzmof - -C "$3"
}

# Removes the folders that no command has started from for a day. A JVM opens some of its files
# late, so a version stays for as long as a process's command line names it.
lok_remove_unused() {
  for lok_folder in "$1"/unpacked-*-*; do
    [ -z "$(find "$lok_folder" "$lok_folder/used" -prune -mtime -1 2>/dev/null)" ] || continue
    lok_id=${lok_folder##*/unpacked-}
    lok_id=${lok_id%-*}
    lok_running=$({ cat /proc/[0-9]*/cmdline || ps -A -ww -o args=; } 2>/dev/null | LC_ALL=C tr '\0' ' ')
    case $lok_running in "" | *"$lok_id"*) continue ;; esac
    [ "$(readlink "$1/$lok_id")" != "${lok_folder##*/}" ] || rm -f "$1/$lok_id"
    rm -rf "$lok_folder"
  done
}

# Also notes the time of this start in the file `used`, unless the folder is read-only.
lok_is_whole() {
  [ -x "$lok_java_home/bin/java" ] && lok_with_files "$lok_java_home" lok_is_stamped || return
  true 2>/dev/null >"$lok_java_home/used"
  return 0
}

lok_with_files() {
  lok_top=$1
  "$2" "$1"/bin/* "$1"/lib/* "$1"/lib/*/* "$1"/conf/*/*
}

lok_stamp() {
  touch "$lok_top/whole-$#"
}

# The stamp `whole-N` is written last. A file that is missing changes N, and one that was written to
# since is newer. A power cut leaves files empty. A copy of the folder gives the jar a new time,
# so that it is no longer the oldest file.
lok_is_stamped() {
  [ -f "$lok_top/whole-$#" ] || return
  for lok_file; do
    [ -s "$lok_file" ] || [ -d "$lok_file" ] || return
    [ ! "$lok_file" -nt "$lok_top/whole-$#" ] || return
    [ "$lok_file" -nt "$lok_jar" ] || [ "$lok_file" = "$lok_jar" ] || return
  done
}

