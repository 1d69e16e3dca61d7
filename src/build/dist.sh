#!/bin/sh
# Builds target/dist/lok from target/lok.jar and the JDK at $1. The file consists of a shell header
# and two archives: a Java runtime, and the jar with its start-up caches.
set -eu
# A garbage collector chosen in these variables would clash with the one chosen below.
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS JDK_AOT_VM_OPTIONS
jdk=$1 work=$PWD/target/dist-work
jar_time=200001010000
rm -rf "$work" target/dist
mkdir -p "$work/lok" target/dist

"$jdk/bin/jlink" --output "$work/java" --strip-java-debug-attributes --no-header-files --no-man-pages \
  --add-modules java.logging,java.management,java.net.http,java.security.jgss,java.sql,jdk.httpserver,jdk.unsupported
# Pages of help start from the JDK's class data archive, and so does a JVM that refuses lok's caches.
"$work/java/bin/java" -XX:+UseSerialGC -Xshare:dump >/dev/null

# A cache records the jar's name, size and time. The jar's folder may change.
jar=$work/lok/null
cp target/lok.jar "$jar"
TZ=UTC0 touch -t $jar_time "$jar"

# The JVM also looks up the path that the jar had in training. If that path is gone, it tries again
# for every class, which adds a tenth to each start. So the jar is named `null`, and is trained
# under a relative path that leads to it here, and to /dev/null from any ordinary folder.
down= up=
for _ in $(seq 32); do down=d/$down up=../$up; done
mkdir -p "$work/training/$down" "$work/training/dev"
ln "$jar" "$work/training/dev/null"

# The launcher's own code trains the caches, so their options are those that lok will run with.
train_caches() (
  find_java() { lok_java_home=$work/java; }
  . src/main/sh/launch.sh
  cd "$work/training/$down"
  for kind in $lok_kinds; do
    # Adapters and stubs are machine code for this processor, which the user's may not run.
    lok_train 0 "$kind" "${up}dev/null" -XX:-AOTAdapterCaching -XX:-AOTStubCaching \
      >"$kind.log" 2>&1 </dev/null &
  done
  wait
  for kind in $lok_kinds; do
    # With AOTMode=on, the JVM fails on a cache that it would otherwise ignore.
    (lok_flags="$lok_flags -XX:AOTMode=on" && lok_exec_cached "$kind.aot" "$jar" --version) \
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
