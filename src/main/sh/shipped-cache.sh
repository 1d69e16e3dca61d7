
# The self-contained lok has unpacked its caches with its Java, so it never builds one.
lok_exec_cached "$lok_java_home/lib/$lok_kind.aot" "$lok_jar" "$@"
