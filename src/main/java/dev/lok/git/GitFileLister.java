package dev.lok.git;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.process.ProcessResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Lists a folder's files according to git's ignore rules. The folder need not be in a repository.
///
/// @param top the folder to which paths are relative
public record GitFileLister(Git git, Path top, boolean isRepository) {
  /// Returns a lister for the repository that lok runs in, or for `root` outside a repository.
  public static GitFileLister of(Git git, Path root) throws InterruptedException {
    Optional<GitCheckout> tree = GitCheckout.around(git.environment().directory(), git);
    return tree.isEmpty()
        ? new GitFileLister(git, root, false)
        : new GitFileLister(tree.get().withCallersIndex().git(), tree.get().top(), true);
  }

  /// Returns the files under `place` that are not ignored, whether tracked or not.
  public List<String> files(Path place) throws InterruptedException {
    Set<String> ignored = Set.copyOf(trackedButIgnored(place));
    return list(place, "--cached", "--others").stream()
        .filter(path -> !ignored.contains(path))
        .toList();
  }

  /// Returns the ignored paths under `place`. An ignored folder is listed without its contents.
  public List<String> ignored(Path place) throws InterruptedException {
    return list(place, "--cached", "--others", "--ignored", "--directory");
  }

  public List<String> trackedButIgnored(Path place) throws InterruptedException {
    return list(place, "--cached", "--ignored");
  }

  /// Returns the untracked paths that match the pathspecs, or all of them if there are no
  /// pathspecs.
  public List<String> untracked(List<String> pathspecs) throws InterruptedException {
    if (pathspecs.isEmpty()) {
      return list(top, "--others", "--directory", "--no-empty-directory");
    }
    var words = new ArrayList<>(List.of("-C", git.environment().directory().toString()));
    words.addAll(List.of("ls-files", "-z", "--exclude-standard", "--others", "--full-name", "--"));
    words.addAll(pathspecs);
    return paths(words);
  }

  /// Whether a `filter` attribute makes the stored file differ from the one on disk.
  public boolean isFiltered(String path) throws InterruptedException {
    return !run(List.of("check-attr", "-z", "filter", "--", path), "")
        .stdout()
        .matches("(?s).*\0(unspecified|unset)\0");
  }

  /// Returns the given paths that match an ignore rule, whether or not they exist.
  public Set<String> ignoredAmong(List<String> paths) throws InterruptedException {
    ProcessResult done =
        run(
            List.of("check-ignore", "--no-index", "--stdin", "-z"),
            paths.stream().map(path -> "./" + path + "\0").collect(joining()));
    if (done.exitCode() > 1 && paths.size() > 1) {
      // git stops at a path behind a symlink, so split the list to get answers for the other paths.
      var found = new HashSet<>(ignoredAmong(paths.subList(0, paths.size() / 2)));
      found.addAll(ignoredAmong(paths.subList(paths.size() / 2, paths.size())));
      return found;
    }
    return Stream.of(done.stdout().split("\0"))
        .map(path -> path.replaceFirst("^\\./", ""))
        .collect(toSet());
  }

  private List<String> list(Path place, String... flags) throws InterruptedException {
    var words =
        new ArrayList<>(List.of("--literal-pathspecs", "ls-files", "-z", "--exclude-standard"));
    words.addAll(List.of(flags));
    words.addAll(place.equals(top) ? List.of() : List.of("--", top.relativize(place).toString()));
    return paths(words);
  }

  private List<String> paths(List<String> words) throws InterruptedException {
    ProcessResult done = run(words, "");
    if (!done.succeeded()) {
      throw Diagnostic.error("git cannot list the files: " + MessageText.ending(done.stderr(), 4))
          .help("check " + top)
          .failure();
    }
    return Stream.of(done.stdout().split("\0"))
        .filter(path -> !path.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  private ProcessResult run(List<String> arguments, String stdin) throws InterruptedException {
    var words = new ArrayList<>(List.of("-c", "core.fsmonitor=false"));
    if (!isRepository) {
      Path empty = BareRepository.empty(git.environment().directories());
      words.addAll(List.of("--git-dir=" + empty, "--work-tree=" + top));
    }
    words.addAll(arguments);
    return git.local(top, words, stdin);
  }
}
