package dev.lok.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.ChangeSet;
import dev.lok.edit.EditRoot;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.worktree.Baseline.Entry;
import dev.lok.worktree.Baseline.Origin;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/// A private copy of the project for one agent to work in.
///
/// Its `.git` is for the agent alone: lok finds the changes by comparing files, and never runs git
/// there. The paths that this class takes and returns start at the project's root. A path elsewhere
/// in the repository starts with `../`.
public final class AgentWorkspace {
  private static final String TREE = "tree";

  private final Path folder;
  private final Path tree;
  private volatile Baseline baseline;

  private AgentWorkspace(Path folder, Baseline baseline) {
    this.folder = folder;
    this.tree = treeIn(folder, baseline.name());
    this.baseline = baseline;
  }

  /// Makes a workspace in `folder`. It replaces an earlier one, and leaves other files there alone.
  public static AgentWorkspace create(ProjectSnapshot snapshot, Path folder)
      throws InterruptedException {
    Path real = Folders.resolved(folder);
    try {
      clear(real);
      SafeWrites.privateFolder(real);
      Path tree = Files.createDirectories(treeIn(real, snapshot.name()));
      share(snapshot.archive(), BaselineContent.projectArchive(real));
      if (Files.exists(snapshot.gitFolder())) {
        Folders.copy(snapshot.gitFolder(), tree.resolve(".git"));
      }
      var entries = WorkspaceFiles.fill(tree, snapshot);
      Files.createDirectories(tree.resolve(snapshot.rootPath()));
      var baseline =
          new Baseline(
              snapshot.name(),
              snapshot.rootPath(),
              snapshot.excludes(),
              entries,
              Set.of(),
              Baseline.now(real));
      baseline.save(real);
      return new AgentWorkspace(real, baseline);
    } catch (IOException e) {
      removeFolder(real);
      throw FileErrors.cannotWrite(folder, e);
    } catch (InterruptedException e) {
      removeFolder(real);
      throw e;
    }
  }

  /// Opens a workspace that an earlier lok left. Empty if there is none, or only part of one.
  public static Optional<AgentWorkspace> find(Path folder) {
    Path real = Folders.resolved(folder);
    try {
      return Baseline.isIn(real)
          ? Optional.of(new AgentWorkspace(real, Baseline.read(real)))
          : Optional.empty();
    } catch (IOException e) {
      throw FileErrors.cannotRead("the workspace " + folder, e);
    }
  }

  /// Removes the folder of a workspace or a snapshot, in whatever state it is.
  public static void removeFolder(Path folder) {
    try {
      clear(folder);
      WorkspaceFiles.remove(folder);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder, e);
    }
  }

  /// The counterpart of the project's root.
  public Path top() {
    return tree.resolve(baseline.rootPath());
  }

  /// The counterpart of the repository's top, which is all that the agent needs to write.
  public Path writableRoot() {
    return tree;
  }

  /// Takes the files as they are now for the state before the agent's work.
  public void markBaseline() {
    Baseline old = baseline;
    try (var content = new BaselineContent(folder)) {
      WorkspaceScan scan = scan(content, true);
      var entries = new HashMap<>(old.entries());
      try (var archive = new FileArchive.Writer(BaselineContent.setupArchive(folder))) {
        for (String path : scan.changed) {
          if (!scan.isPresent(path)) {
            entries.remove(path);
            continue;
          }
          var origin = new Origin(true, old.isIgnored(path));
          entries.put(path, new Entry(archive.add(tree.resolve(path)), origin, 0));
          for (Path above = Path.of(path).getParent(); above != null; above = above.getParent()) {
            long inode = FileStatus.of(tree.resolve(above)).inode();
            entries.put(above.toString(), new Entry(FileArchive.Item.FOLDER, origin, inode));
          }
        }
      }
      var output = new HashSet<>(old.setupOutput());
      output.addAll(scan.ignored);
      output.addAll(scan.repositories);
      output.addAll(scan.refused.keySet());
      entries.keySet().removeIf(scan::isRefused);
      baseline =
          new Baseline(
              old.name(), old.rootPath(), old.excludes(), entries, output, Baseline.now(folder));
      baseline.save(folder);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /// Returns what has changed since the baseline. Throws if a path cannot be taken, and names it.
  public ChangeSet changes() {
    var errors = new ArrayList<Diagnostic>();
    ChangeSet changes = changes(errors::add);
    errors.removeIf(problem -> !problem.isError());
    if (!errors.isEmpty()) {
      throw errors.getFirst().failure();
    }
    return changes;
  }

  /// Returns the changes that can be taken. `problems` gets an error that names the paths that
  /// cannot, and a warning for what is left out by rule, such as a nested `.git`.
  public ChangeSet changes(Consumer<Diagnostic> problems) {
    try (var content = new BaselineContent(folder)) {
      return new ChangeReader(tree, baseline, content).read(scan(content, true), problems);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /// The paths that have changed so far. It may be called while the agent writes.
  public List<String> changedPaths() {
    try (var content = new BaselineContent(folder)) {
      return scan(content, false).changed.stream()
          .filter(path -> !baseline.isIgnored(path))
          .map(baseline::fromRoot)
          .toList();
    } catch (IOException e) {
      return List.of(); // `changes` reports what is wrong with the workspace.
    }
  }

  /// Puts the selected paths back to the baseline, and returns those that had changed.
  public List<String> restore(Predicate<String> paths) {
    try (var content = new BaselineContent(folder)) {
      return restore(paths, scanWithHidden(content), content);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(tree, e);
    }
  }

  /// Returns the changes to these paths alone. It looks only into the folders above them.
  public ChangeSet changesTo(List<String> paths, Consumer<Diagnostic> problems) {
    var wanted = new HashSet<String>();
    for (String path : paths) {
      for (Path part = tree.relativize(top().resolve(path).normalize());
          part != null;
          part = part.getParent()) {
        wanted.add(part.toString());
      }
    }
    try (var content = new BaselineContent(folder)) {
      WorkspaceScan scan =
          new WorkspaceScan(baseline, content, (_, _) -> false, true).of(tree, wanted::contains);
      Set<String> asked = Set.copyOf(paths);
      return new ChangeReader(tree, baseline, content)
          .read(scan, problems)
          .without(path -> !asked.contains(path));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /// Merges changes into the workspace's files. A conflict changes nothing.
  public void apply(ChangeSet changes) {
    if (!Folders.resolved(top()).equals(top()) || !Files.isDirectory(top(), NOFOLLOW_LINKS)) {
      throw unreadable(new IOException("it is no longer a folder"));
    }
    changes.mergedInto(new EditRoot(top(), top())).writeTo(top());
  }

  public void remove() {
    removeFolder(folder);
  }

  private WorkspaceScan scan(BaselineContent content, boolean opensFolders) throws IOException {
    IgnoreRules rules = IgnoreRules.onDisk(baseline.excludes(), tree);
    return new WorkspaceScan(baseline, content, rules::ignores, opensFolders).of(tree);
  }

  /// Also finds the new files that only the agent's own ignore rules hide.
  private WorkspaceScan scanWithHidden(BaselineContent content) throws IOException {
    IgnoreRules before = content.ignoreRules(baseline);
    IgnoreRules now = IgnoreRules.onDisk(baseline.excludes(), tree);
    return new WorkspaceScan(
            baseline,
            content,
            (path, isFolder) -> before.ignores(path, isFolder) && now.ignores(path, isFolder),
            true)
        .of(tree);
  }

  private List<String> restore(Predicate<String> paths, WorkspaceScan scan, BaselineContent content)
      throws IOException {
    var selected = new TreeSet<>(scan.changed);
    selected.addAll(scan.refused.keySet());
    selected.removeIf(path -> !paths.test(baseline.fromRoot(path)));
    for (String path : selected) {
      if (scan.isPresent(path) || scan.refused.containsKey(path)) {
        WorkspaceFiles.remove(tree.resolve(path));
      }
    }
    for (String path : selected) {
      Entry entry = baseline.entries().get(path);
      if (entry != null && !entry.item().mode().isFolder()) {
        WorkspaceFiles.putBack(tree, path, entry.item(), content.archiveOf(entry));
      }
    }
    return selected.stream().map(baseline::fromRoot).toList();
  }

  private RuntimeException unreadable(IOException e) {
    return FileErrors.cannotRead("the workspace " + tree, e);
  }

  private static void clear(Path folder) throws IOException {
    // The baseline goes first, so that a half-removed workspace is not taken for an agent's work.
    Baseline.removeFrom(folder);
    WorkspaceFiles.remove(folder.resolve(TREE));
    WorkspaceFiles.remove(BaselineContent.projectArchive(folder));
    WorkspaceFiles.remove(BaselineContent.setupArchive(folder));
  }

  private static Path treeIn(Path folder, String name) {
    return folder.resolve(TREE).resolve(name);
  }

  /// A hard link costs nothing, and keeps the content after the snapshot is closed.
  private static void share(Path archive, Path link) throws IOException {
    try {
      Files.createLink(link, archive);
    } catch (FileSystemException | UnsupportedOperationException e) {
      Files.copy(archive, link);
    }
  }
}
