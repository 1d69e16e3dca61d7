package dev.lok.git.diff;

import dev.lok.git.FileDiff;
import dev.lok.git.QuotedPaths;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Splits a diff into its files, whether or not each has a `diff --git` line.
///
/// lok's own diffs have that line only where a mode changes. JGit takes the `---` line of any other
/// file for a removed line of the file before it, so the hunks' lengths are counted here.
final class DiffSections {
  private static final Pattern HUNK =
      Pattern.compile("@@ -\\d+(?:,(\\d{1,9}))? \\+\\d+(?:,(\\d{1,9}))? @@");
  private static final Pattern NAMES = Pattern.compile("(?d)--- (.*)\n\\+\\+\\+ (.*)\n");

  private DiffSections() {}

  static List<FileDiff> read(String diff) {
    var files = new ArrayList<FileDiff>();
    var section = new StringBuilder();
    boolean isInGitHeader = false;
    int before = 0;
    int after = 0;
    for (String line : diff.split("\n", -1)) {
      if (line.startsWith("diff --git ")
          || (before <= 0 && after <= 0 && !isInGitHeader && line.startsWith("--- "))) {
        files.addAll(parse(section.toString()));
        section.setLength(0);
        isInGitHeader = line.startsWith("diff --git ");
        before = 0;
        after = 0;
      }
      section.append(line).append('\n');
      Matcher hunk = HUNK.matcher(line);
      if (hunk.lookingAt()) {
        before = hunk.group(1) == null ? 1 : Integer.parseInt(hunk.group(1));
        after = hunk.group(2) == null ? 1 : Integer.parseInt(hunk.group(2));
      } else if (!line.startsWith("\\")) {
        before -= line.startsWith("+") ? 0 : 1;
        after -= line.startsWith("-") ? 0 : 1;
      }
      isInGitHeader &= !line.startsWith("+++ ");
    }
    files.addAll(parse(section.toString()));
    return files;
  }

  /// JGit skips a file that has neither a `diff --git` line nor a hunk: an empty or a binary one.
  private static List<FileDiff> parse(String section) {
    Matcher names = NAMES.matcher(section);
    if (!names.lookingAt()) {
      return FileDiff.readAll(section);
    }
    String hunks = section.substring(names.end());
    String withheld = hunks.startsWith("Binary files ") ? FileDiff.BINARY : "";
    return List.of(FileDiff.of(path(names.group(1)), path(names.group(2)), hunks, withheld));
  }

  private static String path(String written) {
    return written.equals("/dev/null")
        ? ""
        : QuotedPaths.unquote(written).replaceFirst("^[ab]/", "");
  }
}
