package dev.lok.hub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.lok.config.Hub;
import dev.lok.files.LokDirectories;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.files.TextFiles;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.content.DiskTreeReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/// Records the versions of one skill that this user has sent to a hub and that the lock does not
/// show yet.
///
/// When one of them appears in the hub, lok knows that it is not someone else's change.
record PendingSubmissions(Path file) {
  private static final String VERSION = "1\n";

  static PendingSubmissions of(LibraryEntry skill, Hub hub, LokDirectories directories) {
    return new PendingSubmissions(
        directories
            .state()
            .resolve("proposed")
            .resolve(Sha256.hex(hub.url() + " " + skill.place()).substring(0, 32)));
  }

  boolean isEmpty() {
    return digests().isEmpty();
  }

  boolean has(String digest) {
    return digests().contains(digest);
  }

  void add(String digest) {
    save(Stream.concat(digests().stream(), Stream.of(digest)).distinct());
  }

  /// Forgets this version and earlier ones, so that a later revert by the team counts as their
  /// change.
  void settle(String digest) {
    if (has(digest)) {
      save(digests().stream().dropWhile(each -> !each.equals(digest)).skip(1));
    }
  }

  private void save(Stream<String> digests) {
    SafeWrites.replace(
        file, digests.map(digest -> digest + "\n").collect(joining("", VERSION, "")));
  }

  private List<String> digests() {
    String text =
        Files.isReadable(file) ? new String(DiskTreeReader.read(file, TextFiles.MIB), UTF_8) : "";
    return text.startsWith(VERSION) ? text.lines().skip(1).toList() : List.of();
  }
}
