package dev.lok.review;

import dev.lok.git.QuotedPaths;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// The file that a model names for a finding, which often includes markup or a line number.
record ReportedPath(String text) {
  /// Matches `:12`, `:12:5`, `:12-14`, `#L12-L14`, ` (line 12)` or `, lines 12-14`.
  private static final Pattern LINE_SUFFIX =
      Pattern.compile("(?i)(?:: ?L?|#L|[,:]? \\(?lines? )(\\d{1,9})[-–:,L \\d]*+\\)?[`*\"']*+$");

  private static final Pattern MARKUP = Pattern.compile("^[`*\"'= ]++|[`*\"'= ]++$");
  private static final Pattern RENAME_ARROW = Pattern.compile(" (?:->|=>|→) ");

  /// Returns the line number that follows the path, or 0.
  int line() {
    Matcher suffix = LINE_SUFFIX.matcher(text);
    return suffix.find() ? Integer.parseInt(suffix.group(1)) : 0;
  }

  /// Returns the paths that the text may mean. The unchanged text comes first, because a file name
  /// may contain any character.
  List<String> readings() {
    String path = LINE_SUFFIX.matcher(text).replaceFirst("");
    String plain =
        MARKUP
            .matcher(path)
            .replaceAll("")
            .replace('\\', '/')
            .replaceFirst("^file://", "")
            .replaceAll("/(\\.?/)+", "/");
    return Stream.concat(
            Stream.of(text, path, QuotedPaths.unquote(path)),
            Stream.of(RENAME_ARROW.split(plain, -1)))
        .map(each -> each.replaceFirst("^\\./", ""))
        .distinct()
        .toList();
  }
}
