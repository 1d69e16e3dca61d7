package dev.lok.git;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.process.Environment;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Stream;

/// A checkout of a new branch in lok's data folder, so that a run does not change the user's files.
public record Worktree(GitCheckout tree, String branch) {
  private static final String GITLINK_MODE = "160000";
  private static final String EXECUTABLE_MODE = "100755";
  private static final String LINK_MODE = "120000";

  /// The paths in the worktree that are not committed to its branch, relative to the top.
  ///
  /// @param ignoredFolders listed separately from `changes`, because builds and tests create them
  public record Leftovers(List<String> changes, List<String> ignoredFolders) {
    public List<String> all() {
      return Stream.concat(changes.stream(), ignoredFolders.stream()).toList();
    }
  }

  /// A row of `git ls-files -v --stage`.
  ///
  /// @param isWatched false if git is told to assume that the file has not changed
  private record IndexEntry(boolean isWatched, String mode) {
    /// Whether the file may differ from the index unnoticed. With `core.fileMode` off, git also
    /// misses a change of mode.
    boolean mayDifferFrom(Path file) {
      return !isWatched
          || (!mode.equals(LINK_MODE) && Files.isExecutable(file) != mode.equals(EXECUTABLE_MODE));
    }
  }

  /// Creates a worktree on a new branch that starts at the current commit.
  public static Worktree create(Git git, String purpose) throws InterruptedException {
    Environment environment = git.environment();
    GitCheckout origin = GitCheckout.required(git, "--worktree");
    String name =
        purpose.replaceAll("[^\\w-]+", "-").replaceAll("^-+", "")
            + "-"
            + SafeWrites.randomName().substring(0, 6);
    Path folder = environment.directories().data().resolve("worktrees").resolve(name);
    // With `core.ignoreStat`, git would never notice an edit to the files that it checks out.
    origin.require(
        "-c",
        "core.ignoreStat=false",
        "worktree",
        "add",
        "-q",
        "-b",
        "lok/" + name,
        "--",
        folder.toString(),
        "HEAD");
    return new Worktree(new GitCheckout(git, Folders.resolved(folder)), "lok/" + name);
  }

  /// Returns the worktree's folder that corresponds to the one where lok was started.
  public Path counterpart() {
    Path directory = tree.git().environment().directory();
    Path same =
        tree.top()
            .resolve(GitCheckout.required(tree.git(), "--worktree").top().relativize(directory));
    if (!Files.isDirectory(same)) {
      throw Diagnostic.error("the worktree has no " + same)
          .help("commit this folder first, or run lok from the top")
          .failure();
    }
    return same;
  }

  /// Commits all changes, and returns whether there were any.
  public boolean commit(String message) throws InterruptedException {
    tree.require("add", "-A");
    if (tree.run("diff", "--cached", "--quiet").succeeded()) {
      return false;
    }
    tree.record("commit", "-q", "--no-verify", "-m", message);
    return true;
  }

  /// Throws if a script has switched away from the branch, because a commit would then go
  /// elsewhere.
  public void requireOnBranch() throws InterruptedException {
    if (!tree.run("symbolic-ref", "-q", "HEAD").stdout().strip().equals("refs/heads/" + branch)) {
      throw Diagnostic.error("the worktree is no longer on the branch " + branch).failure();
    }
  }

  /// Finds uncommitted work. `edited` lists the files that the run is known to have changed. They
  /// are reported even inside an ignored folder or a submodule.
  public Leftovers leftovers(List<String> edited) throws InterruptedException {
    var tracked = new HashMap<String, IndexEntry>();
    var submodules = new ArrayList<String>();
    for (String entry : entries("ls-files", "-v", "--stage", "-z")) {
      String path = entry.substring(entry.indexOf('\t') + 1);
      String[] columns = entry.split(" ", 3);
      tracked.put(path, new IndexEntry(columns[0].equals("H"), columns[1]));
      if (columns[1].equals(GITLINK_MODE)) {
        submodules.add(path);
      }
    }
    var changes = new LinkedHashSet<String>();
    for (String path : edited) {
      Path file = tree.top().resolve(path);
      IndexEntry entry = tracked.get(path);
      if (entry == null
          ? Files.exists(file, LinkOption.NOFOLLOW_LINKS)
          : entry.mayDifferFrom(file)) {
        changes.add(path);
      }
    }
    var ignoredFolders = new ArrayList<String>();
    for (String entry :
        entries(
            "status",
            "--porcelain",
            "-z",
            "--no-renames",
            "--ignored",
            "--untracked-files=normal",
            "--ignore-submodules=none")) {
      boolean isIgnoredFolder = entry.startsWith("!!") && entry.endsWith("/");
      (isIgnoredFolder ? ignoredFolders : changes).add(entry.substring(3));
    }
    for (String submodule : submodules) {
      if (holdsUnsharedWork(tree.top().resolve(submodule))
          && changes.stream().noneMatch(path -> path.startsWith(submodule + "/"))) {
        changes.add(submodule);
      }
    }
    return new Leftovers(List.copyOf(changes), ignoredFolders);
  }

  /// Whether a submodule has work that `git status` does not show: files in a submodule that is not
  /// checked out, or commits that exist only in this copy.
  private boolean holdsUnsharedWork(Path submodule) throws InterruptedException {
    if (!Files.exists(submodule.resolve(".git"))) {
      return !Folders.list(submodule).isEmpty();
    }
    return !new GitCheckout(tree.git(), submodule)
        .run("rev-list", "-1", "HEAD", "--not", "--remotes")
        .stdout()
        .isBlank();
  }

  private List<String> entries(String... arguments) throws InterruptedException {
    return Stream.of(tree.require(arguments).split("\0")).filter(each -> !each.isEmpty()).toList();
  }
}
