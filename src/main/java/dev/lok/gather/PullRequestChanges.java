package dev.lok.gather;

import static java.util.Comparator.comparing;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.forge.Forge;
import dev.lok.forge.IssueRef;
import dev.lok.git.Comparison;
import dev.lok.git.FileDiff;
import dev.lok.git.GitCheckout;
import dev.lok.git.GitFileLister;
import dev.lok.git.Remote;
import java.util.List;
import java.util.Optional;

/// Reads a pull request's changes from the forge, or from git if the forge shows only some of them.
record PullRequestChanges(Forge forge, IssueRef issue, GitFileLister inventory) {
  /// `isLocal` says whether the pull request belongs to the repository that lok runs in.
  List<Change> read(boolean isLocal) throws InterruptedException {
    List<FileDiff> diffs = forge.diff(issue);
    Optional<List<Change>> whole =
        isLocal && !diffs.stream().allMatch(FileDiff::isLegible) ? fromGit() : Optional.empty();
    return whole.orElseGet(() -> diffs.stream().map(PullRequestChanges::asShown).toList());
  }

  private static Change asShown(FileDiff diff) {
    if (diff.withheld().isEmpty()) {
      return Change.of(diff.oldPath(), diff.path(), List.of(diff), null);
    }
    String reason =
        diff.withheld().equals(FileDiff.BINARY)
            ? "the forge shows it as binary, and it may be source text"
            : diff.withheld();
    return Change.of(diff.oldPath(), diff.path(), List.of(), Change.unseen(diff.path(), reason));
  }

  /// Reads the changes from git. Returns empty if git cannot get the commits, and the forge's diff
  /// then reports what is missing.
  private Optional<List<Change>> fromGit() throws InterruptedException {
    var tree = new GitCheckout(inventory.git(), inventory.top());
    try {
      Forge.Commits commits = forge.commits(issue);
      String range = commits.base() + "..." + commits.head();
      if (!range.matches("\\p{XDigit}{40,64}\\.{3}\\p{XDigit}{40,64}")) {
        return Optional.empty();
      }
      if (tree.commit(commits.head()).isEmpty() || tree.commit(commits.base()).isEmpty()) {
        fetch(tree, commits);
      }
      // The range is empty for a pull request that has already been merged into its base.
      return Optional.of(new LocalChanges(inventory).of(Comparison.of(tree, range), List.of()))
          .filter(changes -> !changes.isEmpty());
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }

  private void fetch(GitCheckout tree, Forge.Commits commits) throws InterruptedException {
    String repository = IssueRef.parse(IssueRef.Kind.PR, commits.url()).repository();
    Optional<Remote> remote =
        Remote.all(inventory.git()).stream().min(comparing(each -> !each.isOf(repository)));
    // Reject a ref with a colon, because as a refspec it would overwrite one of the user's refs.
    if (remote.isPresent() && commits.refs().stream().noneMatch(ref -> ref.contains(":"))) {
      remote.get().fetchObjects(tree, commits.refs());
    }
  }
}
