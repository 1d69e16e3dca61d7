package dev.lok.arf;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// The name of a record's file, `records/COMMIT/AGENT-TIME.toml`, without the time.
record RecordName(Path folder, String agent) {
  private static final Pattern WRITTEN =
      Pattern.compile("(records/\\w+)/(.*)-\\d{8}-\\d{6}\\.toml");
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  /// Parses a path relative to `top`. Returns empty if it does not have that form.
  static Optional<RecordName> of(Path top, String path) {
    Matcher parts = WRITTEN.matcher(path);
    return parts.matches()
        ? Optional.of(new RecordName(top.resolve(parts.group(1)), parts.group(2)))
        : Optional.empty();
  }

  /// Returns the file for the first second, from `time` on, whose name is neither on disk nor in
  /// `taken`.
  Path firstFree(Instant time, Set<Path> taken) {
    String prefix = agent.replaceAll("[^\\w-]+", "_") + "-";
    return Stream.iterate(time, earlier -> earlier.plusSeconds(1))
        .map(each -> folder.resolve(prefix + STAMP.format(each) + ".toml"))
        .filter(file -> !Files.exists(file) && !taken.contains(file))
        .findFirst()
        .orElseThrow();
  }
}
