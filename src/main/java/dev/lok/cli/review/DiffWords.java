package dev.lok.cli.review;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.cli.shared.CommandContext;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.git.GitCheckout;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The positional arguments of `lok diff [RANGE] [-- PATH...]`.
record DiffWords(@Nullable String range, List<String> paths) {
  /// The parser drops the `--`, so its place is taken from the command line.
  static DiffWords of(List<String> words, CommandContext context) throws InterruptedException {
    List<String> line = context.flags().line;
    int after = line.contains("--") ? line.size() - line.indexOf("--") - 1 : 0;
    int before = Math.max(0, words.size() - after);
    List<String> paths = words.subList(before, words.size());
    if (before > 1) {
      throw Diagnostic.error("`" + words.get(1) + "` is a second range")
          .help("write two commits as A..B, and put -- before paths")
          .usageError();
    } else if (before == 0 && paths.size() == 1 && isRange(paths.getFirst(), context)) {
      return new DiffWords(paths.getFirst(), List.of());
    } else if (paths.stream().anyMatch(path -> path.isEmpty() || path.matches("(?s).*[\r\n].*"))) {
      throw Diagnostic.error("a path is empty, or holds a line break")
          .help("write . for the current folder, and ? in place of a line break")
          .usageError();
    }
    for (String path : paths) {
      // If `--fail-on` were read as a path, the review would silently never fail.
      if (path.startsWith("-")) {
        throw Diagnostic.error("`" + path + "` comes after --, so it would be read as a path")
            .help("put flags before --; for a file of that name, write ./" + path)
            .usageError();
      }
    }
    return new DiffWords(before == 1 ? words.getFirst() : null, paths);
  }

  /// Scripts write `lok diff -- "$range"` to keep a range from being read as a flag.
  private static boolean isRange(String word, CommandContext context) throws InterruptedException {
    if (word.isBlank()) {
      return true;
    } else if (word.startsWith(":")
        || Files.exists(context.environment().directory().resolve(word), NOFOLLOW_LINKS)) {
      return false;
    }
    return word.startsWith("-")
        || !GitCheckout.required(context.git(), "a diff")
            .run("rev-parse", "--revs-only", word)
            .stdout()
            .isBlank();
  }
}
