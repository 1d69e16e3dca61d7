package dev.lok.arf;

import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.git.GitCheckout;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/// Merges the records of `origin` into the branch, and pushes the result.
record RecordSync(RecordStore records) {
  private static final String THEIRS = "origin/" + RecordStore.BRANCH;
  private static final int MOST_TRIES = 3;

  void run() throws InterruptedException {
    GitCheckout code = records.code();
    String ref = "refs/heads/" + RecordStore.BRANCH;
    for (int tries = 1; ; tries++) {
      if (!code.transfer("ls-remote", "--heads", "origin", ref).isEmpty()) {
        code.transfer("fetch", "--progress", "origin", "+" + ref + ":refs/remotes/" + THEIRS);
        renameNamesakes();
        merge();
      }
      try {
        code.transfer("push", "--progress", "--no-verify", "origin", RecordStore.BRANCH);
        return;
      } catch (DiagnosticException e) {
        if (tries == MOST_TRIES || !e.firstError().message().contains("rejected")) {
          throw e;
        }
      }
    }
  }

  /// Renames local records whose names clash with remote ones. Two machines can write the same name
  /// in the same second.
  private void renameNamesakes() throws InterruptedException {
    GitCheckout branch = records.branch();
    Set<Path> taken =
        branch
            .require("ls-tree", "-r", "--name-only", THEIRS)
            .lines()
            .map(branch.top()::resolve)
            .collect(toSet());
    String differing = branch.require("diff", "--name-only", "--diff-filter=M", "HEAD", THEIRS);
    for (String path : differing.lines().toList()) {
      Optional<RecordName> name = RecordName.of(branch.top(), path);
      if (name.isPresent() && !isInCommonHistory(path)) {
        Instant now = records.environment().clock().instant();
        branch.require("mv", path, name.get().firstFree(now, taken).toString());
      }
    }
    records.commitAll("Keep two records of one name apart");
  }

  private boolean isInCommonHistory(String path) throws InterruptedException {
    GitCheckout branch = records.branch();
    String base = branch.run("merge-base", "HEAD", THEIRS).stdout().strip();
    return branch.run("cat-file", "-e", base + "^{commit}:" + path).succeeded();
  }

  private void merge() throws InterruptedException {
    GitCheckout branch = records.branch();
    try {
      branch.record(
          "merge",
          "-q",
          "--no-edit",
          "--no-verify",
          "--allow-unrelated-histories",
          "-X",
          "no-renames",
          THEIRS);
    } catch (DiagnosticException e) {
      branch.run("merge", "--abort");
      throw e.firstError()
          .help("both sides changed one record; run `git merge origin/arf` in .arf and settle it")
          .failure();
    }
  }
}
