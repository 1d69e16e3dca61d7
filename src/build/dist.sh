#!/bin/sh
# Builds target/dist/lok from target/lok.jar and the JDK at $1. The file consists of a shell header
# and two archives: a Java runtime, and the jar with its start-up caches.
set -eu
# A garbage collector chosen in these variables would clash with the one chosen below.
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS JDK_AOT_VM_OPTIONS
jdk=$1 work=$PWD/target/dist-work
jar_time=200001010000
rm -rf "$work" target/dist
mkdir -p "$work/lok" "$work/training" target/dist

"$jdk/bin/jlink" --output "$work/java" --strip-java-debug-attributes --no-header-files --no-man-pages \
  --add-modules java.logging,java.management,java.net.http,java.security.jgss,java.sql,jdk.httpserver,jdk.unsupported
# Pages of help start from the JDK's class data archive, and so does a JVM that refuses lok's caches.
"$work/java/bin/java" -XX:+UseSerialGC -Xshare:dump >/dev/null

# A cache records the jar's name, size and time. The jar's folder may change.
cp target/lok.jar "$work/lok/lok.jar"
TZ=UTC0 touch -t $jar_time "$work/lok/lok.jar"

# The launcher's own code trains the caches, so their options are those that lok will run with.
train_caches() (
  find_java() { lok_java_home=$work/java; }
  . src/main/sh/launch.sh
  cd "$work/training"
  for kind in $lok_kinds; do
    # Adapters and stubs are machine code for this processor, which the user's may not run.
    lok_train 0 "$kind" "$work/lok/lok.jar" -XX:-AOTAdapterCaching -XX:-AOTStubCaching \
      >"$kind.log" 2>&1 </dev/null &
  done
  wait
  for kind in $lok_kinds; do
    # With AOTMode=on, the JVM fails on a cache that it would otherwise ignore.
    (lok_flags="$lok_flags -XX:AOTMode=on" && lok_exec_cached "$kind.aot" "$work/lok/lok.jar" --version) \
      >>"$kind.log" 2>&1 || {
      cat "$kind.log"
      echo "the JVM refuses the start-up cache $kind.aot"
      exit 1
    } >&2
    mv "$kind.aot" "$work/lok"
  done
)

tar -czf "$work/java.tgz" -C "$work/java" . &
packing=$!
train_caches
"$jdk/bin/java" --class-path target/lok.jar src/build/WriteManPages.java target/dist/man/man1 &
writing=$!
tar -czf "$work/lok.tgz" -C "$work/lok" .
wait $packing
wait $writing

id=$(cat "$work/java.tgz" "$work/lok.tgz" | git hash-object --stdin | cut -c 1-16)
size() { echo $(($(wc -c <"$1"))); }
header() {
  sed "s/@ID@/$id/; s/@JAR_TIME@/$jar_time/; s/@START@/$(printf '%-8s' "$1")/
    s/@JAVA_SIZE@/$(size "$work/java.tgz")/; s/@LOK_SIZE@/$(size "$work/lok.tgz")/" src/main/sh/unpack-java.sh
  cat src/main/sh/launch.sh src/main/sh/shipped-cache.sh
}
{
  header $(($(header 0 | wc -c) + 1))
  cat "$work/java.tgz" "$work/lok.tgz"
} >target/dist/lok
chmod 755 target/dist/lok
rm -rf "$work"
