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
  lok_start=@START@
  mkdir -p "$1" && lok_own=$1/unpacked-@ID@-$$ && rm -rf "$lok_own" && mkdir "$lok_own" || return
  # Of several that start at once, the first to make the link wins, and the others use its files.
  if tail -c "+$lok_start" "$0" | head -c @SIZE@ | tar -xzof - -C "$lok_own"; then
    lok_is_whole || { [ -L "$lok_java_home" ] && rm -f "$lok_java_home"; }
    ln -sn "${lok_own##*/}" "$lok_java_home" && lok_is_whole && return
  fi
  rm -rf "$lok_own"
  lok_is_whole
}

lok_is_whole() {
  [ -x "$lok_java_home/bin/java" ] && [ -f "$lok_java_home/lib/modules" ]
}

