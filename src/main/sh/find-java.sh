#!/bin/sh
# find_java TOOL sets lok_java_home to a Java 25 or later that has bin/TOOL.
# Versions come from each home's `release` file: asking the JVM would double the start-up time.
find_java() {
  lok_fits "$1" "${JAVA_HOME-}" && return
  lok_on_path=$(command -v java) && lok_on_path=$(readlink -f "$lok_on_path" 2>/dev/null) &&
    lok_fits "$1" "${lok_on_path%/bin/java}" && return
  for lok_candidate in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME-}"/Library/Java/JavaVirtualMachines/*/Contents/Home "${HOME-}"/.jdks/* \
    "${HOME-}"/.sdkman/candidates/java/* "${HOME-}"/.asdf/installs/java/* \
    "${HOME-}"/.local/share/mise/installs/java/*; do
    lok_fits "$1" "$lok_candidate" && return
  done
  echo "lok needs Java 25: install JDK 25 (Temurin, or your system's openjdk-25-jdk), or point JAVA_HOME at one" >&2
  return 2
}

lok_fits() {
  [ -x "$2/bin/$1" ] && [ -r "$2/release" ] || return
  while IFS='=".-' read -r lok_key lok_quote lok_major lok_rest; do
    [ "$lok_key" = JAVA_VERSION ] || continue
    [ "$lok_major" -ge 25 ] 2>/dev/null && lok_java_home=$2
    return
  done <"$2/release"
  return 1
}

