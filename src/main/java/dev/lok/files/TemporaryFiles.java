package dev.lok.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Names the temporary file for an atomic write, and removes those that a killed lok left behind.
final class TemporaryFiles {
  private static final String PREFIX = ".lok-";

  /// A process's start time is accurate only to about a second.
  private static final long LEEWAY_MILLIS = 2000;

  /// The folders that are already cleaned. Listing a folder for every file written to it would take
  /// quadratic time.
  private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();

  private TemporaryFiles() {}

  /// Returns a new file name in the target's folder. The name includes this process's pid.
  static Path beside(Path target) {
    Path folder = requireNonNull(target.getParent());
    if (SWEPT.add(folder)) {
      sweep(folder.toFile());
    }
    return folder.resolve(
        PREFIX + ProcessHandle.current().pid() + "-" + SafeWrites.randomName() + ".tmp");
  }

  private static void sweep(File folder) {
    for (String name : requireNonNullElse(folder.list(), new String[0])) {
      if (name.startsWith(PREFIX)) {
        Matcher parts = Pattern.compile("\\.lok-(\\d{1,10})-[0-9a-f]{16}\\.tmp").matcher(name);
        var file = new File(folder, name);
        if (parts.matches() && !mayBeWriting(Long.parseLong(parts.group(1)), file)) {
          var _ = file.delete();
        }
      }
    }
  }

  /// Whether the file's writer may still be alive. A process that started after the file was
  /// written has only reused the pid.
  private static boolean mayBeWriting(long pid, File file) {
    return ProcessHandle.of(pid)
        .map(
            process ->
                process
                    .info()
                    .startInstant()
                    .map(start -> start.toEpochMilli() <= file.lastModified() + LEEWAY_MILLIS)
                    .orElse(true))
        .orElse(false);
  }
}
