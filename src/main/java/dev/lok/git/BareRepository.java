package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.CacheFiles;
import dev.lok.files.LokDirectories;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/// Creates the files and folders that make a cache folder a bare repository.
///
/// lok writes them itself, because `git init` would cost a process and copy the user's template
/// hooks.
record BareRepository(LokDirectories directories, Path folder) {
  private static final List<String> FOLDERS = List.of("objects/pack", "refs/lok");
  private static final Map<String, String> FILES =
      Map.of(
          "config", "[core]\nrepositoryformatversion = 0\nbare = true\n",
          "HEAD", "ref: refs/heads/main\n");

  /// Returns an empty repository, for git commands that must run inside one.
  static Path empty(LokDirectories directories) {
    var empty = new BareRepository(directories, directories.cache().resolve("git/empty"));
    empty.complete();
    return empty.folder;
  }

  boolean isComplete() {
    return FOLDERS.stream().allMatch(name -> Files.isDirectory(folder.resolve(name)))
        && FILES.keySet().stream().allMatch(this::isIntact);
  }

  /// Recreates what is missing or damaged. Objects and refs are left unchanged.
  void complete() {
    var cache = new CacheFiles(directories.cache());
    FOLDERS.forEach(name -> cache.makeFolder(folder.resolve(name)));
    FILES.forEach(
        (name, text) -> {
          if (!isIntact(name)) {
            cache.write(folder.resolve(name), text.getBytes(UTF_8));
          }
        });
  }

  private boolean isIntact(String name) {
    return CacheFiles.holds(folder.resolve(name), FILES.getOrDefault(name, "").getBytes(UTF_8));
  }
}
