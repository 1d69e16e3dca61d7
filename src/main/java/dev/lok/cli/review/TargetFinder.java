package dev.lok.cli.review;

import dev.lok.cli.review.ReviewTarget.Kind;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Folders;
import dev.lok.forge.Forge;
import dev.lok.forge.PullRequests;
import dev.lok.git.Comparison;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/// Finds what `lok review` reviews when the user names nothing.
record TargetFinder(GitCheckout tree) {
  static TargetFinder in(Git git) {
    return new TargetFinder(
        GitCheckout.around(git.environment().directory(), git)
            .orElseThrow(
                () ->
                    Diagnostic.error("this is no git repository, so there is no change to review")
                        .help("`lok review .` reviews all the code in this folder")
                        .usageError()));
  }

  /// Returns what is uncommitted, or else the commits that the default branch lacks.
  ///
  /// @param reviews the files of `-o` and `--baseline`. An earlier run may have left them, and they
  ///   must not make this one review something else.
  ReviewTarget change(List<Path> reviews) throws InterruptedException {
    List<Path> own = reviews.stream().map(Folders::resolved).toList();
    Path top = Folders.resolved(tree.top());
    if (Comparison.workingTree(tree).files(List.of()).stream()
        .anyMatch(file -> own.stream().noneMatch(path -> isAt(top, path, file.path())))) {
      return new ReviewTarget(
          Kind.UNCOMMITTED, null, "Reviewing the uncommitted changes, untracked files included.");
    }
    return tree.commit("HEAD").isEmpty()
        ? new ReviewTarget(Kind.NONE, null, "The project has no commit and no file.")
        : commits();
  }

  private static boolean isAt(Path top, Path file, String name) {
    return top.relativize(file).toString().equals(name);
  }

  /// Returns the open pull request of the branch that is checked out.
  ReviewTarget pullRequest(Forge.Brand brand) throws InterruptedException {
    String branch =
        branch()
            .orElseThrow(
                () ->
                    Diagnostic.error("HEAD is on no branch, so it has no pull request to post on")
                        .help("name the pull request, as in `lok review 123 --inline`")
                        .usageError());
    String url =
        PullRequests.of(brand, "origin", tree.git())
            .findOpen(branch)
            .orElseThrow(
                () ->
                    Diagnostic.error("lok found no open pull request for the branch " + branch)
                        .help("open one, or name it, as in `lok review 123 --inline`")
                        .usageError());
    return new ReviewTarget(Kind.PR, url, "Reviewing the pull request of " + branch + ": " + url);
  }

  private ReviewTarget commits() throws InterruptedException {
    boolean isShallow = DefaultBranch.isShallow(tree);
    DefaultBranch trunk =
        DefaultBranch.of(tree)
            .orElseThrow(
                () ->
                    Diagnostic.error("nothing is uncommitted, and lok finds no default branch")
                        .help(
                            isShallow
                                ? "this clone is shallow: fetch that branch and the history, as `fetch-depth: 0` does in CI"
                                : "name a range, as in `lok review develop...HEAD`")
                        .usageError());
    Optional<String> branch = branch();
    List<String> bases =
        trunk.refs().stream()
            .filter(ref -> !ref.equals("refs/heads/" + branch.orElse("")))
            .toList();
    if (bases.isEmpty()) {
      return nothing("this is the default branch");
    }
    // One copy of the default branch may be stale, and would bring in other people's commits.
    String nearest = null;
    long fewest = Long.MAX_VALUE;
    for (String base : bases) {
      if (tree.run("merge-base", base, "HEAD").succeeded()) {
        long ahead = Long.parseLong(tree.require("rev-list", "--count", base + "..HEAD", "--"));
        if (ahead < fewest) {
          nearest = base;
          fewest = ahead;
        }
      }
    }
    String here = branch.orElse("HEAD");
    if (nearest == null) {
      throw Diagnostic.error(here + " and " + trunk.name() + " have no commit in common here")
          .help(
              isShallow
                  ? "this clone is shallow: run `git fetch --unshallow`"
                  : "name a range, or a path, as in `lok review .`")
          .usageError();
    }
    String base = tree.require("rev-parse", "--abbrev-ref", nearest);
    return fewest == 0
        ? nothing(here + " has no commit that " + base + " lacks")
        : new ReviewTarget(
            Kind.RANGE,
            base + "...HEAD",
            "Reviewing %s against %s (%s), since nothing is uncommitted."
                .formatted(here, base, MessageText.count(fewest, "commit")));
  }

  private static ReviewTarget nothing(String reason) {
    return new ReviewTarget(
        Kind.NONE,
        null,
        "All is committed, and "
            + reason
            + ". Try `lok review 'HEAD^!'` for the last commit, or `lok review .` for all the code.");
  }

  private Optional<String> branch() throws InterruptedException {
    return Optional.of(tree.run("symbolic-ref", "-q", "HEAD").stdout().strip())
        .filter(ref -> !ref.isEmpty())
        .map(ref -> ref.replaceFirst("^refs/heads/", ""));
  }
}
