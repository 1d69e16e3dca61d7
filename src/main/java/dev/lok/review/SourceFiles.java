package dev.lok.review;

import dev.lok.gather.ReviewedFiles;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/// The files that one review's findings name. Each is read once, however many parts it fills.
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
