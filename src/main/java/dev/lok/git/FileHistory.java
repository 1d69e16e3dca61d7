package dev.lok.git;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.files.Folders;
import dev.lok.process.ProcessResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Reads git's earlier versions of one file or folder in a working tree.
///
/// @param name the path, relative to the top of the working tree
public record FileHistory(GitCheckout tree, String name) {
  private static final int MOST_CHECKOUTS = 1000;
  private static final int MOST_VERSIONS = 50;
  private static final String SEPARATOR = "=== next version ===";

  /// Returns the path's history, or empty if it is outside a repository or git is not installed.
  public static Optional<FileHistory> of(Path path, Git git) {
    Path real = Folders.resolved(path);
    return GitCheckout.around(requireNonNull(real.getParent()), git)
        .filter(_ -> git.environment().findProgram("git").isPresent())
        .map(tree -> new FileHistory(tree, tree.top().relativize(real).toString()));
  }

  /// Whether the index has this path or a file under it. Throws a `DiagnosticException` if git
  /// fails.
  public boolean isTracked() throws InterruptedException {
    return !tree.require("ls-files", "--", ":(literal)" + name).isEmpty();
  }

  /// Returns the file's text in an unfinished merge. Stage 1 is the base, 2 is ours and 3 is
  /// theirs.
  public Optional<String> atStage(int stage) throws InterruptedException {
    return Optional.of(tree.run("cat-file", "blob", ":" + stage + ":" + name))
        .filter(ProcessResult::succeeded)
        .map(done -> withoutByteOrderMark(done.stdout()));
  }

  /// Returns the file's versions in the commits that this working tree has checked out, latest
  /// first.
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
