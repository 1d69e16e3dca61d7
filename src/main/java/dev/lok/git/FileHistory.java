package dev.lok.git;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.files.Folders;
import dev.lok.process.ProcessResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// What git knows of one file or folder in a working tree.
///
/// @param name its path from the top of the tree
public record FileHistory(GitCheckout tree, String name) {
  private static final int MOST_CHECKOUTS = 1000;
  private static final int MOST_VERSIONS = 50;
  private static final String SEPARATOR = "=== next version ===";

  /// There is none outside a repository, or on a machine without git.
  public static Optional<FileHistory> of(Path path, Git git) {
    Path real = Folders.resolved(path);
    return GitCheckout.around(requireNonNull(real.getParent()), git)
        .filter(_ -> git.environment().findProgram("git").isPresent())
        .map(tree -> new FileHistory(tree, tree.top().relativize(real).toString()));
  }

  /// Whether the index has it, or a file in it. Throws a `DiagnosticException` if git fails.
  public boolean isTracked() throws InterruptedException {
    return !tree.require("ls-files", "--", ":(literal)" + name).isEmpty();
  }

  /// Its text in an unfinished merge: stage 1 is the base, 2 is ours and 3 is theirs.
  public Optional<String> atStage(int stage) throws InterruptedException {
    return Optional.of(tree.run("cat-file", "blob", ":" + stage + ":" + name))
        .filter(ProcessResult::succeeded)
        .map(done -> withoutByteOrderMark(done.stdout()));
  }

  /// The texts that it had in the commits that this tree has checked out, the latest first.
  public List<String> checkedOut() throws InterruptedException {
    ProcessResult commits =
        tree.run("rev-list", "--walk-reflogs", "-n" + MOST_CHECKOUTS, "HEAD", "--");
    Stream<String> blobs =
        catFile("--batch-check=%(objectname)", commits.stdout().lines().map(id -> id + ":" + name))
            .lines()
            .filter(line -> line.matches("\\p{XDigit}+"))
            .distinct()
            .limit(MOST_VERSIONS);
    return Stream.of(catFile("--batch=" + SEPARATOR, blobs).split(SEPARATOR + "\n"))
        .filter(text -> !text.isEmpty())
        .map(FileHistory::withoutByteOrderMark)
        .toList();
  }

  private String catFile(String mode, Stream<String> objects) throws InterruptedException {
    String input = objects.map(object -> object + "\n").collect(joining());
    return tree.git().local(tree.top(), List.of("cat-file", mode), input).stdout();
  }

  private static String withoutByteOrderMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
