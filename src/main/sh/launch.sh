find_java java || exit

# Outside a UTF-8 locale the JVM destroys non-ASCII arguments and file names. Main undoes this for
# the programs that lok starts.
export LOK_OUTER_LC_ALL="${LC_ALL-}" LC_ALL=C.UTF-8

# With stdin closed, the first file that the JVM opens would take its place.
{ true 3<&0; } 2>/dev/null || exec </dev/null

# lok mostly waits for others, so it takes the collector and the compiler that start soonest.
exec "$lok_java_home/bin/java" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Xms16m \
  -Xshare:auto -Xlog:disable -Djdk.http.auth.tunneling.disabledSchemes= -jar "$0" "$@"
