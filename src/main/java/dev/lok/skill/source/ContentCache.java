package dev.lok.skill.source;

import dev.lok.files.CacheFiles;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.SkillFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/// Caches, by digest, the files that no commit contains: downloads, local folders and accepted
/// edits.
public record ContentCache(LokDirectories directories) {
  private static final String TOP = "content";

  /// Returns the cached files after checking their digest, so a damaged entry is just a miss.
  public Optional<SkillFiles> get(String digest) {
    if (!Files.isRegularFile(file(digest))) {
      return Optional.empty();
    }
    try {
      return Archives.open(DiskTreeReader.read(file(digest), Integer.MAX_VALUE), digest)
          .flatMap(tree -> tree.find(TOP).map(tree::regularFiles))
          .filter(content -> content.digest().equals(digest));
    } catch (RuntimeException e) {
      // The zip reader throws many kinds of exception for a damaged file.
      return Optional.empty();
    }
  }

  /// Whether an entry exists but does not contain the expected files.
  public boolean isDamaged(String digest) {
    return Folders.isTaken(file(digest)) && get(digest).isEmpty();
  }

  public void put(SkillFiles content) {
    new CacheFiles(directories.cache()).write(file(content.digest()), Archives.zip(content, TOP));
  }

  private Path file(String digest) {
    return directories.cache().resolve("content").resolve(digest + ".zip");
  }
}
