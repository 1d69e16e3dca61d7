#!/bin/sh
# The self-contained lok's find_java: it unpacks the Java that follows this header, once.
find_java() {
  case ${XDG_CACHE_HOME-} in
    /*) lok_unpack "$XDG_CACHE_HOME/lok/java" ;;
    *) lok_unpack "${HOME:-/dev/null}/.cache/lok/java" ;;
  esac 2>/dev/null && return
  # With no cache folder to write to, it takes a temporary one that is surely the user's own.
  lok_spare=${TMPDIR:-/tmp}/lok-java-$(id -u)
  mkdir -m 700 "$lok_spare" 2>/dev/null
  [ -O "$lok_spare" ] && [ ! -L "$lok_spare" ] && lok_unpack "$lok_spare" && return
  echo "lok cannot unpack its Java: point XDG_CACHE_HOME at a folder with 100 MB free, where programs may run" >&2
  return 2
}

lok_unpack() {
  lok_java_home=$1/@ID@
  lok_is_whole && return
  # What is there and is still not whole is damaged: a link is made only to a finished folder.
  if lok_old=$(readlink "$lok_java_home") || [ -e "$lok_java_home" ]; then
    lok_is_whole && return
    rm -rf "$lok_java_home"
    case $lok_old in */*) ;; unpacked-*) rm -rf "${1:?}/$lok_old" ;; esac
  fi
  lok_start=@START@
  [ -d "$1" ] || rm -f "$1"
  mkdir -p "$1" && lok_own=$1/unpacked-@ID@-$$ && rm -rf "$lok_own" && mkdir "$lok_own" || return
  # Of several that start at once, the first to make the link wins, and the others use its files.
  if tail -c "+$lok_start" "$0" | head -c @SIZE@ | tar -xzmof - -C "$lok_own" &&
    lok_with_files "$lok_own" lok_stamp; then
    ln -sn "${lok_own##*/}" "$lok_java_home" && lok_is_whole && return
  fi
  rm -rf "$lok_own"
  lok_is_whole
}

# The stamp `whole-N` is written last. A file that is missing changes N, and one that was written
# to since is newer.
lok_is_whole() {
  [ -x "$lok_java_home/bin/java" ] && lok_with_files "$lok_java_home" lok_is_stamped
}

lok_with_files() {
  lok_top=$1
  "$2" "$1"/bin/* "$1"/lib/* "$1"/lib/*/* "$1"/conf/*/*
}

lok_stamp() {
  touch "$lok_top/whole-$#"
}

lok_is_stamped() {
  [ -f "$lok_top/whole-$#" ] || return
  for lok_file; do
    [ ! "$lok_file" -nt "$lok_top/whole-$#" ] || return
  done
}

