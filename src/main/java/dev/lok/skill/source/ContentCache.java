package dev.lok.skill.source;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Places;
import dev.lok.files.SafeWrites;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.DiskItems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/// Keeps by their digest the files that no commit holds: downloads, folders and accepted edits.
public record ContentCache(Places places) {
  private static final String TOP = "content";

  /// Checked against its digest, so a damaged entry is only a miss.
  public Optional<Content> get(String digest) {
    if (!Files.isRegularFile(file(digest))) {
      return Optional.empty();
    }
    try {
      return Archives.open(DiskItems.read(file(digest), Integer.MAX_VALUE), digest)
          .flatMap(tree -> tree.find(TOP).map(tree::regularFiles))
          .filter(content -> content.digest().equals(digest));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }

  public void put(Content content) {
    SafeWrites.replace(file(content.digest()), Archives.zip(content, TOP));
  }

  private Path file(String digest) {
    return places.cache().resolve("content").resolve(digest + ".zip");
  }
}
