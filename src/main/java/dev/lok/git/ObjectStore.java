package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.FileErrors;
import dev.lok.files.Item;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.errors.AmbiguousObjectException;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.internal.JGitText;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.eclipse.jgit.util.SystemReader;

/// Reads a bare repository's objects. No checkout is made, so no filter or hook plays a part.
final class ObjectStore implements AutoCloseable {
  static {
    SystemReader.setInstance(new Unconfigured(SystemReader.getInstance()));
  }

  private final Path folder;
  private Repository repository;
  private ObjectReader reader;

  ObjectStore(Path folder) {
    this.folder = folder;
    repository = open(folder);
    reader = repository.newObjectReader();
  }

  static void warmUp() {
    var _ = JGitText.get();
  }

  /// Sees what git has fetched meanwhile, however coarse the file system's clock is.
  void refresh() {
    close();
    repository = open(folder);
    reader = repository.newObjectReader();
  }

  /// The commit that a ref or an id stands for, if it is here.
  Optional<String> commitOf(String name) {
    try {
      return Optional.ofNullable(repository.resolve(name + "^{commit}")).map(ObjectId::name);
    } catch (MissingObjectException | IncorrectObjectTypeException | AmbiguousObjectException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw damaged(folder, e);
    }
  }

  Item.Folder files(String commit) {
    try (var walk = new RevWalk(reader)) {
      return folder(walk.parseCommit(ObjectId.fromString(commit)).getTree());
    } catch (IOException e) {
      throw damaged(folder, e);
    }
  }

  @Override
  public void close() {
    reader.close();
    repository.close();
  }

  private Item.Folder folder(ObjectId tree) {
    return new Item.Folder(
        () -> {
          var items = new TreeMap<String, Item>();
          try {
            for (var entry = new CanonicalTreeParser(null, reader, tree);
                !entry.eof();
                entry.next()) {
              items.put(
                  entry.getEntryPathString(),
                  item(entry.getEntryRawMode(), entry.getEntryObjectId()));
            }
          } catch (IOException e) {
            throw damaged(folder, e);
          }
          return items;
        });
  }

  private Item item(int mode, ObjectId id) {
    return switch (mode & FileMode.TYPE_MASK) {
      case FileMode.TYPE_TREE -> folder(id);
      case FileMode.TYPE_FILE -> new Item.File((mode & 0111) != 0, most -> read(id, most));
      case FileMode.TYPE_SYMLINK -> new Item.Link(new String(read(id, 4096), UTF_8));
      default -> new Item.Other("a submodule");
    };
  }

  private byte[] read(ObjectId id, int most) {
    try {
      ObjectLoader object = reader.open(id);
      if (!object.isLarge() && object.getSize() <= most) {
        return object.getCachedBytes();
      }
      try (InputStream in = object.openStream()) {
        return in.readNBytes(most);
      }
    } catch (IOException e) {
      throw damaged(folder, e);
    }
  }

  private static Repository open(Path folder) {
    try {
      return new FileRepositoryBuilder().setGitDir(folder.toFile()).setBare().build();
    } catch (IOException e) {
      throw damaged(folder, e);
    }
  }

  private static DiagnosticException damaged(Path folder, IOException e) {
    return Diagnostic.error("the cached repository is damaged: " + FileErrors.reason(e))
        .help("delete " + folder + ", and lok fetches it again")
        .failure();
  }
}
