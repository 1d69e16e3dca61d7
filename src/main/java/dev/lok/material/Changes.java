package dev.lok.material;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.git.FileDiff;
import dev.lok.git.Inventory;
import dev.lok.git.WorkingTree;
import dev.lok.process.Completion;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/// A diff in parts, split by file and then by hunk.
record Changes(Inventory inventory) {
  /// The user's settings must not change the form, or run a program.
  private static final List<String> DIFF =
      List.of(
          "-c",
          "core.quotePath=false",
          "-c",
          "diff.suppressBlankEmpty=false",
          "diff",
          "--no-color",
          "--no-ext-diff",
          "--no-textconv",
          "--no-relative",
          "--submodule=short",
          "--src-prefix=a/",
          "--dst-prefix=b/",
          "--find-renames",
          "--unified=8");

  Material staged() throws InterruptedException {
    return local(List.of("--cached"), List.of());
  }

  Material uncommitted() throws InterruptedException {
    WorkingTree tree = tree();
    String base =
        tree.run("rev-parse", "-q", "--verify", "HEAD").succeeded()
            ? "HEAD"
            : tree.require("hash-object", "-t", "tree", "/dev/null");
    return local(
        List.of(base),
        inventory.untracked().stream()
            .map(path -> Gap.leftOut(path, "not tracked; `git add -N` brings it in"))
            .toList());
  }

  Material range(String range) throws InterruptedException {
    if (range.isBlank() || range.startsWith("-")) {
      throw notARange(range, "it is empty, or starts with a dash");
    }
    return local(List.of(range), List.of());
  }

  /// What a range leads to. One commit alone is compared with the files on disk.
  String end(String range) throws InterruptedException {
    List<String> commits = tree().run("rev-parse", "--revs-only", range).stdout().lines().toList();
    return commits.size() > 1 ? commits.getFirst() : Edition.DISK;
  }

  /// `isLocal` says whether this project's ignore rules apply to it.
  Material of(List<FileDiff> diffs, boolean isLocal, List<Gap> earlier)
      throws InterruptedException {
    Set<String> ignored =
        isLocal ? inventory.ignoredAmong(diffs.stream().map(FileDiff::path).toList()) : Set.of();
    var gaps = new ArrayList<>(earlier);
    var parts = new Parts();
    for (FileDiff diff : diffs) {
      List<String> hunks =
          diff.hunks().stream()
              .flatMap(
                  hunk ->
                      Parts.split(hunk.rows(), FileDiff.Row::text).stream()
                          .flatMap(Changes::fitted)
                          .map(rows -> new FileDiff.Hunk(hunk.heading(), rows).text()))
              .toList();
      boolean isSecret =
          Exclusions.isSecret(diff.oldPath())
              || Exclusions.isSecret(diff.newPath())
              || hunks.stream().anyMatch(Exclusions::holdsKey);
      if (isSecret) {
        gaps.add(Gap.leftOut(diff.path(), Exclusions.SECRET));
      } else if (ignored.contains(diff.path())) {
        gaps.add(Gap.leftOut(diff.path(), Exclusions.IGNORED));
      } else if (!diff.withheld().isEmpty()) {
        gaps.add(Gap.leftOut(diff.path(), diff.withheld()));
      } else {
        Parts.split(hunks.isEmpty() ? List.of("") : hunks, hunk -> hunk)
            .forEach(run -> parts.add(diff.path(), diff.header() + String.join("", run)));
      }
    }
    return parts.finish(gaps);
  }

  /// A line that is too long for a part stands alone, and becomes several with the same number.
  private static Stream<List<FileDiff.Row>> fitted(List<FileDiff.Row> rows) {
    FileDiff.Row row = rows.getFirst();
    return rows.size() > 1
        ? Stream.of(rows)
        : Parts.pieces(row.text())
            .map(piece -> List.of(new FileDiff.Row(row.sign(), piece, row.before(), row.after())));
  }

  private Material local(List<String> what, List<Gap> earlier) throws InterruptedException {
    WorkingTree tree = tree();
    Completion done =
        tree.run(Stream.of(DIFF, what, List.of("--")).flatMap(List::stream).toArray(String[]::new));
    if (done.ending() == Completion.Ending.TOO_MUCH_OUTPUT) {
      throw Diagnostic.error("the diff passes the limit of " + Completion.MOST_OUTPUT_MIB + " MiB")
          .help("review a shorter range")
          .failure();
    } else if (!done.succeeded()) {
      throw notARange(what.getFirst(), Words.ending(done.stderr(), 1).replaceFirst("^fatal: ", ""));
    }
    var gaps = new ArrayList<>(earlier);
    done.stdout()
        .lines()
        .filter(line -> line.startsWith("* Unmerged path "))
        .forEach(
            line ->
                gaps.add(
                    Gap.leftOut(line.replaceFirst(".*? path ", ""), "it has a merge conflict")));
    return of(FileDiff.findAll(done.stdout()), true, gaps);
  }

  private WorkingTree tree() {
    return WorkingTree.required(inventory.git(), "a diff");
  }

  private static DiagnosticException notARange(String range, String reason) {
    return Diagnostic.error("git cannot compare `" + Words.glimpse(range, 60) + "`: " + reason)
        .help("write a range like main..HEAD or HEAD~3; a shallow clone may lack the commits")
        .refusal();
  }
}
