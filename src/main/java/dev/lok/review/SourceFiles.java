package dev.lok.review;

import dev.lok.gather.ReviewedFiles;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/// Caches the files that a review's findings name, so that each is read only once.
public final class SourceFiles {
  private final ReviewedFiles reviewedFiles;
  private final Map<String, Optional<SourceFile>> read = new HashMap<>();

  public SourceFiles(ReviewedFiles reviewedFiles) {
    this.reviewedFiles = reviewedFiles;
  }

  ReviewedFiles reviewedFiles() {
    return reviewedFiles;
  }

  Optional<SourceFile> at(String path) throws InterruptedException {
    Optional<SourceFile> file = read.get(path);
    if (file == null) {
      file = reviewedFiles.read(path).map(SourceFile::new);
      read.put(path, file);
    }
    return file;
  }
}
