#!/bin/sh
# Builds target/dist/lok from target/lok.jar and the JDK at $1. The file consists of a shell header,
# a packed Java runtime, and the jar.
set -eu
# A garbage collector chosen in these variables would clash with the one chosen below.
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
jdk=$1 work=target/dist-work
rm -rf "$work" target/dist
mkdir -p "$work" target/dist

"$jdk/bin/jlink" --output "$work/java" --strip-java-debug-attributes --no-header-files --no-man-pages \
  --add-modules java.logging,java.management,java.net.http,java.security.jgss,java.sql,jdk.httpserver,jdk.unsupported
# The JDK's class data archive speeds up starts until lok has built its own cache.
"$work/java/bin/java" -XX:+UseSerialGC -Xshare:dump >/dev/null
tar -czf "$work/java.tgz" -C "$work/java" .

id=$(git hash-object --no-filters "$work/java.tgz" | cut -c 1-16)
size=$(($(wc -c <"$work/java.tgz")))
header() {
  sed "s/@ID@/$id/; s/@SIZE@/$size/; s/@START@/$(printf '%-8s' "$1")/" src/main/sh/unpack-java.sh
  cat src/main/sh/launch.sh
}
{
  header $(($(header 0 | wc -c) + 1))
  cat "$work/java.tgz" target/lok.jar
} >target/dist/lok
chmod 755 target/dist/lok
"$jdk/bin/java" --class-path target/lok.jar src/build/WriteManPages.java target/dist/man/man1
rm -rf "$work"
