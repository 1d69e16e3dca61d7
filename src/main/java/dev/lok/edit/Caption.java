package dev.lok.edit;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// What the prose above a block says about which file the block is for.
///
/// @param title the path that the last line consists of, a heading's marks apart; else empty
/// @param mentions the paths in the last line that had any
/// @param announcesFile whether that line is a heading, or speaks of making a file
record Caption(String title, List<String> mentions, boolean announcesFile) {
  static final Caption NONE = new Caption("", List.of(), false);

  private static final String PATH =
      "[\\p{L}\\p{N}_./@+\\[\\]-]*(?:[./][\\p{L}][\\p{L}\\p{N}_-]*|[A-Z]\\w*file)";
  private static final Pattern TITLE =
      Pattern.compile(
          "[-#*\\s]*+(?:\\d+\\.\\s)?(?i:(?:new )?(?:file(?:name)?|path):)?[*`\\s]*+("
              + PATH
              + "|\\w+)[*`:\\s]*+(?:\\([\\w ]{1,20}\\)[*:\\s]*)?");
  private static final Pattern MENTION = Pattern.compile("(?<![\\w./])" + PATH + "(?![\\w(/])");

  Caption followedBy(String line) {
    if (line.isBlank() || line.length() > 400) {
      return line.isBlank() ? this : NONE;
    }
    Matcher title = TITLE.matcher(line);
    if (title.matches() && title.group(1).matches(PATH)) {
      return new Caption(title.group(1), List.of(title.group(1)), true);
    }
    if (title.matches() && line.strip().equals(title.group(1))) {
      return new Caption("", List.of(title.group(1)), false); // A name with no dot, or just a word.
    }
    List<String> paths =
        MENTION
            .matcher(line)
            .results()
            .map(MatchResult::group)
            .filter(path -> !path.matches("(?i)e\\.g|i\\.e"))
            .distinct()
            .toList();
    return paths.isEmpty()
        ? new Caption("", mentions, announcesFile)
        : new Caption("", paths, line.matches("(?is).*\\b(create|new|add)\\b.*"));
  }
}
