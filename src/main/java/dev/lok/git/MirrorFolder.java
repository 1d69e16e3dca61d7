package dev.lok.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lok.files.CacheFiles;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/// Manages the folder of one [Mirror] on disk: locks it, checks it, and empties it when it is
/// damaged.
final class MirrorFolder {
  /// This file marks a mirror that fetches full history.
  private static final String KEEPS_HISTORY = "lok-history";

  /// This file gets new content each time the mirror is emptied.
  private static final String GENERATION = "lok-generation";

  private final Git git;
  private final Path path;
  private final BareRepository repository;
  private final CacheFiles cache;
  private String knownGeneration;

  MirrorFolder(String name, Git git) {
    this.git = git;
    LokDirectories directories = git.environment().directories();
    String slug = name.replaceAll("\\W+", "-");
    path =
        directories
            .cache()
            .resolve("git")
            .resolve(
                slug.substring(Math.max(0, slug.length() - 40)).replaceFirst("^-", "")
                    + "-"
                    + Sha256.hex(name).substring(0, 16));
    repository = new BareRepository(directories, path);
    cache = new CacheFiles(directories.cache());
    knownGeneration = generation();
  }

  Path path() {
    return path;
  }

  /// Whether the repository exists. This also repairs whatever can be repaired without the server.
  boolean open() {
    if (!Folders.isTaken(path)) {
      return false;
    }
    if (!repository.isComplete()) {
      lock().close();
    }
    return true;
  }

  /// Locks the folder against other processes, and makes sure that it holds a repository to fetch
  /// into.
  ProcessLock lock() {
    ProcessLock mutex =
        ProcessLock.acquire(cache.makeRoomFor(path.resolveSibling(path.getFileName() + ".lock")));
    try {
      repository.complete();
      cache.makeRoomFor(path.resolve("FETCH_HEAD"));
      cache.makeRoomFor(path.resolve("shallow"));
      Folders.delete(path.resolve("shallow.lock"));
      Folders.delete(path.resolve("packed-refs.lock"));
      deleteLocks(path.resolve("refs"));
      return mutex;
    } catch (IOException e) {
      mutex.close();
      throw FileErrors.cannotWrite(path, e);
    } catch (RuntimeException e) {
      mutex.close();
      throw e;
    }
  }

  boolean keepsHistory() {
    return Files.exists(path.resolve(KEEPS_HISTORY));
  }

  void keepHistory() {
    cache.write(path.resolve(KEEPS_HISTORY), new byte[0]);
  }

  /// Checks the whole repository with `git fsck`. This is slow, so call it only after a failure.
  boolean isDamaged() throws InterruptedException {
    if (!Folders.isTaken(path)) {
      return false;
    }
    try (var _ = lock()) {
      // Exit code 1 alone means a malformed object, which the server has too.
      return git.local(path, List.of("--git-dir=.", "fsck", "--no-dangling"), "").exitCode() > 1;
    }
  }

  /// Deletes every object and ref, unless another lok process has just done so.
  void empty() {
    try (var _ = lock()) {
      if (generation().equals(knownGeneration)) {
        boolean keptHistory = keepsHistory();
        Folders.delete(path);
        repository.complete();
        cache.write(path.resolve(GENERATION), SafeWrites.randomName().getBytes(ISO_8859_1));
        if (keptHistory) {
          keepHistory();
        }
      }
      knownGeneration = generation();
    } catch (IOException e) {
      throw FileErrors.cannotWrite(path, e);
    }
  }

  private String generation() {
    Path file = path.resolve(GENERATION);
    try {
      return Files.isRegularFile(file) ? Files.readString(file, ISO_8859_1) : "";
    } catch (IOException e) {
      return "";
    }
  }

  /// Deletes the lock files that a killed git left behind. A ref's name cannot end in `.lock`.
  private static void deleteLocks(Path folder) throws IOException {
    for (Path entry : Folders.list(folder)) {
      if (entry.toString().endsWith(".lock")) {
        Folders.delete(entry);
      } else if (!Files.isSymbolicLink(entry)) {
        deleteLocks(entry);
      }
    }
  }
}
