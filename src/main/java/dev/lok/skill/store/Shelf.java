package dev.lok.skill.store;

import dev.lok.files.Folders;
import dev.lok.files.Places;
import dev.lok.files.Sha256;
import dev.lok.skill.spec.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;

/// The places of one scope: a project, or with `-g` the user's home.
public record Shelf(boolean global, Path root, Path store, Path workflows, Path lockFile) {
  /// The home is never a project: its store is the user's, and must have one lock.
  public static Shelf of(Places places, Path projectRoot, boolean global) {
    Path home = places.home();
    Path config = places.configHome().resolve("lok");
    return global || Folders.resolved(projectRoot).equals(Folders.resolved(home))
        ? new Shelf(
            true,
            home,
            home.resolve(".agents/skills"),
            config.resolve("workflows"),
            config.resolve("lok.lock"))
        : new Shelf(
            false,
            projectRoot,
            projectRoot.resolve(".agents/skills"),
            projectRoot.resolve(".lok/workflows"),
            projectRoot.resolve("lok.lock"));
  }

  public Path placeOf(Pin.Kind kind, String name) {
    return kind == Pin.Kind.SKILL
        ? store.resolve(Names.folder(name))
        : workflows.resolve(Names.folder(name) + ".toml");
  }

  /// Where this machine keeps one kind of record about the shelf.
  public Path stateFile(Places places, String kind) {
    return places
        .state()
        .resolve(kind)
        .resolve(Sha256.hex(Folders.resolved(lockFile).toString()).substring(0, 32));
  }

  /// Whether a link takes a project's folder out of the project. A clone could aim one anywhere.
  public boolean leadsOut(Path folder) {
    return !global && !Folders.resolved(folder).startsWith(Folders.resolved(root));
  }

  /// Tells the store, the lock and the links into the store from all else.
  public Predicate<Path> ownFiles() {
    Path real = Folders.resolved(store);
    Path lock = Folders.resolved(lockFile);
    return path ->
        path.equals(real)
            || path.equals(lock)
            || (Files.isSymbolicLink(path)
                && !path.startsWith(real)
                && Folders.resolved(path).startsWith(real));
  }
}
