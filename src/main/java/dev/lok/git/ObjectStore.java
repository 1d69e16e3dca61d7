package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.TreeEntry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.eclipse.jgit.errors.AmbiguousObjectException;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.internal.storage.file.FileSnapshot;
import org.eclipse.jgit.internal.util.CleanupService;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/// Reads a bare repository's objects with JGit. Nothing is checked out, so no filter or hook runs.
final class ObjectStore implements AutoCloseable {
  static {
    // JGit's own shutdown hook would first load all of JGit's messages, which is slow. The hook
    // only cleans up after writes, and with this instance JGit leaves it out.
    var _ = new CleanupService();
    SystemReader.setInstance(new NoConfigSystemReader(SystemReader.getInstance()));
  }

  /// Thrown when an object that should be in the repository cannot be read.
  static final class DamageException extends RuntimeException {
    DamageException(String message) {
      super(message);
    }
  }

  /// Runs a read, and after a [DamageException] may repair the repository and run it again.
  interface Recovery {
    <T> T read(Supplier<T> read);
  }

  private record Open(Repository repository, ObjectReader reader) {}

  @FunctionalInterface
  private interface Reading<T> {
    T from(Open open) throws IOException;
  }

  private final Path folder;
  private @Nullable Open open;

  /// The repository is opened by the first read.
  ObjectStore(Path folder) {
    this.folder = folder;
  }

  /// Initialises JGit's view of the file system, which opening a repository needs.
  static void warmUp() {
    var _ = FileSnapshot.DIRTY;
  }

  /// Resolves a ref or id to a commit, if the repository has it.
  Optional<String> commitOf(String name) {
    return read(
        from -> {
          try {
            return Optional.ofNullable(from.repository.resolve(name + "^{commit}"))
                .map(ObjectId::name);
          } catch (MissingObjectException
              | IncorrectObjectTypeException
              | AmbiguousObjectException e) {
            return Optional.empty();
          }
        });
  }

  Instant timeOf(String commit) {
    return read(
        from ->
            Instant.ofEpochSecond(
                Integer.toUnsignedLong(
                    from.repository.parseCommit(ObjectId.fromString(commit)).getCommitTime())));
  }

  /// Returns a commit's files without repairing damage, for a repository that lasts only one
  /// command.
  TreeEntry.Folder files(String commit) {
    return files(
        commit,
        new Recovery() {
          @Override
          public <T> T read(Supplier<T> read) {
            return orFail(read);
          }
        });
  }

  /// Runs a read, and turns a [DamageException] into an error for the user.
  <T> T orFail(Supplier<T> read) {
    try {
      return read.get();
    } catch (DamageException e) {
      throw Diagnostic.error("cannot read the repository " + folder + ": " + e.getMessage())
          .help("check its disk, and run this again")
          .failure();
    }
  }

  /// Returns a commit's files. Each folder and file is read on demand through `recovery`.
  TreeEntry.Folder files(String commit, Recovery recovery) {
    return folder(recovery.read(() -> treeOf(commit)), recovery);
  }

  /// Closes the repository. The next read reopens it and sees newly fetched objects, even if file
  /// timestamps are coarse.
  @Override
  public synchronized void close() {
    if (open != null) {
      open.reader.close();
      open.repository.close();
      open = null;
    }
  }

  private ObjectId treeOf(String commit) {
    return read(
        from -> {
          try (var walk = new RevWalk(from.reader)) {
            return walk.parseCommit(ObjectId.fromString(commit)).getTree();
          }
        });
  }

  private TreeEntry.Folder folder(ObjectId tree, Recovery recovery) {
    return new TreeEntry.Folder(() -> recovery.read(() -> entries(tree, recovery)));
  }

  private SortedMap<String, TreeEntry> entries(ObjectId tree, Recovery recovery) {
    return read(
        from -> {
          var items = new TreeMap<String, TreeEntry>();
          for (var entry = new CanonicalTreeParser(null, from.reader, tree);
              !entry.eof();
              entry.next()) {
            items.put(
                entry.getEntryPathString(),
                item(entry.getEntryRawMode(), entry.getEntryObjectId(), recovery));
          }
          return items;
        });
  }

  private TreeEntry item(int mode, ObjectId id, Recovery recovery) {
    return switch (mode & FileMode.TYPE_MASK) {
      case FileMode.TYPE_TREE -> folder(id, recovery);
      case FileMode.TYPE_FILE ->
          new TreeEntry.File((mode & 0111) != 0, most -> recovery.read(() -> bytes(id, most)));
      case FileMode.TYPE_SYMLINK -> new TreeEntry.Link(new String(bytes(id, 4096), UTF_8));
      default -> new TreeEntry.Other("a submodule");
    };
  }

  private byte[] bytes(ObjectId id, int most) {
    return read(
        from -> {
          ObjectLoader object = from.reader.open(id, Constants.OBJ_BLOB);
          if (!object.isLarge() && object.getSize() <= most) {
            return object.getCachedBytes();
          }
          try (InputStream in = object.openStream()) {
            byte[] start = in.readNBytes(most);
            if (start.length < Math.min(most, object.getSize())) {
              throw new IOException("the file " + id.name() + " is cut off");
            }
            return start;
          }
        });
  }

  private synchronized <T> T read(Reading<T> reading) {
    try {
      if (open == null) {
        Repository repository =
            new FileRepositoryBuilder().setGitDir(folder.toFile()).setBare().build();
        open = new Open(repository, repository.newObjectReader());
      }
      return reading.from(open);
    } catch (IOException | RuntimeException e) {
      // JGit trusts the numbers in a pack's index, so damage there can cause any exception.
      throw new DamageException(String.valueOf(e.getMessage()));
    }
  }
}
