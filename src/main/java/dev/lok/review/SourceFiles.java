package dev.lok.review;

import dev.lok.material.Edition;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/// The files that one review's findings name. Each is read once, however many parts it fills.
public final class SourceFiles {
  private final Edition edition;
  private final Map<String, Optional<SourceFile>> read = new HashMap<>();

  public SourceFiles(Edition edition) {
    this.edition = edition;
  }

  Edition edition() {
    return edition;
  }

  Optional<SourceFile> at(String path) throws InterruptedException {
    Optional<SourceFile> file = read.get(path);
    if (file == null) {
      file = edition.read(path).map(SourceFile::new);
      read.put(path, file);
    }
    return file;
  }
}
