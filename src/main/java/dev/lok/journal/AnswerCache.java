package dev.lok.journal;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.CacheFiles;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;

/// Caches successful answers, each in a private file named by the hash of its question. A file that
/// cannot be read counts as a cache miss.
public record AnswerCache(LokDirectories directories, Clock clock, Duration lifetime) {
  /// A cached answer and its age.
  public record Hit(String text, Duration age) {}

  public Optional<Hit> get(String key) {
    Path file = folder(directories).resolve(key);
    try {
      Json entry =
          Files.isRegularFile(file)
              ? JsonText.parse(Files.readString(file)).orElse(Json.NULL)
              : Json.NULL;
      Duration age =
          Duration.ofMillis(clock.millis() - requireNonNullElse(entry.get("time").integer(), 0L));
      return entry.get("text").string().isEmpty()
              || !isIntact(entry)
              || age.compareTo(lifetime) >= 0
          ? Optional.empty()
          : Optional.of(new Hit(entry.get("text").string(), age));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  public void put(String key, String text) {
    try {
      var cache = new CacheFiles(directories.cache());
      SafeWrites.privateFolder(cache.makeFolder(folder(directories)));
      Json.Obj entry = Json.object().with("time", clock.millis()).with("text", text);
      SafeWrites.replace(
          cache.makeRoomFor(folder(directories).resolve(key)),
          JsonText.compact(entry.with("sha256", checksum(entry))));
    } catch (IOException | DiagnosticException e) {
      // The caller already has the answer. A failed write only means that it is requested again
      // next time.
    }
  }

  public void remove(String key) {
    var _ = folder(directories).resolve(key).toFile().delete();
  }

  /// Deletes the answers that are too old to be used.
  public void sweep() {
    if (lifetime.isZero()) {
      return; // The cache is off for this project, but others may still use it.
    }
    for (File file : requireNonNullElse(folder(directories).toFile().listFiles(), new File[0])) {
      if (Duration.ofMillis(clock.millis() - file.lastModified()).compareTo(lifetime) >= 0) {
        var _ = file.delete();
      }
    }
  }

  /// Deletes every cached answer and returns how many there were.
  public static int clear(LokDirectories directories) {
    int answers = Folders.list(folder(directories)).size();
    try {
      Folders.delete(folder(directories));
      return answers;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder(directories), e);
    }
  }

  /// Checks an entry's checksum. Entries from an older lok have only a time and a text, and pass.
  private static boolean isIntact(Json entry) {
    return entry.fields().size() == 2 || entry.get("sha256").string().equals(checksum(entry));
  }

  private static String checksum(Json entry) {
    return Sha256.hex(entry.get("time").integer() + " " + entry.get("text").string());
  }

  private static Path folder(LokDirectories directories) {
    return directories.cache().resolve("answers");
  }
}
