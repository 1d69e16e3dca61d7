package dev.lok.git;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.process.Environment;
import java.nio.file.Files;
import java.nio.file.Path;

/// A checkout of a new branch in lok's own folder, so that the user's tree is left alone.
public record Worktree(WorkingTree tree, String branch) {
  /// Branches off from the commit that is checked out.
  public static Worktree create(Git git, String purpose) throws InterruptedException {
    Environment environment = git.environment();
    WorkingTree origin = WorkingTree.required(git, "--worktree");
    String name =
        purpose.replaceAll("[^\\w-]+", "-").replaceAll("^-+", "")
            + "-"
            + SafeWrites.randomName().substring(0, 6);
    Path folder = environment.places().data().resolve("worktrees").resolve(name);
    origin.require("worktree", "add", "-q", "-b", "lok/" + name, "--", folder.toString(), "HEAD");
    return new Worktree(new WorkingTree(git, Folders.resolved(folder)), "lok/" + name);
  }

  /// The folder in it that stands for the one where lok was started.
  public Path counterpart() {
    Path directory = tree.git().environment().directory();
    Path same =
        tree.top()
            .resolve(WorkingTree.required(tree.git(), "--worktree").top().relativize(directory));
    if (!Files.isDirectory(same)) {
      throw Diagnostic.error("the worktree has no " + same)
          .help("commit this folder first, or run lok from the top")
          .failure();
    }
    return same;
  }

  /// Commits all that has changed, and says whether anything had.
  public boolean commit(String message) throws InterruptedException {
    tree.require("add", "-A");
    if (tree.run("diff", "--cached", "--quiet").succeeded()) {
      return false;
    }
    tree.record("commit", "-q", "--no-verify", "-m", message);
    return true;
  }
}
