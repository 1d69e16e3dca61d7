package dev.lok.edit.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// What the prose above a block says about which file the block is for.
///
/// @param title the path that the last line consists of, its Markdown apart; else empty
/// @param mentions the paths in the last line that had any
/// @param sentence the last line that is no title
/// @param isVague whether the last line may be a path with a space, of which only the end was read
record FileNameHint(String title, List<String> mentions, String sentence, boolean isVague) {
  static final FileNameHint NONE = new FileNameHint("", List.of(), "", false);

  private static final int LONGEST_LINE = 400;

  private static final Pattern PATH =
      Pattern.compile(
          "(?![A-Z]\\w+/[A-Z][a-z]+$)[^<>|*?\"`:;]*"
              + "(?:\\.\\p{L}[\\p{L}\\p{N}_-]*|/[\\p{L}_.$][\\p{L}\\p{N}_-]*|[A-Z]\\w*file)"
              + "|LICENSE|README|NOTICE|CODEOWNERS|VERSION|AUTHORS|BUILD|WORKSPACE");

  /// A heading, a list item, a comment or a banner, and a label such as `File:`.
  private static final Pattern TITLE_START =
      Pattern.compile(
          "^(?:\\s|#+\\s|[-*]\\s|\\d+[.)]\\s|//\\s|/\\*+\\s|<!--|[-=]{2,}>?\\s)*+\\**+"
              + "(?:(?i:(?:new )?(?:file(?: ?name)?|path)(?: \\d+)?):\\**+\\s*+)?");

  /// A colon, the end of a comment or banner, and a remark which says that the file is whole.
  private static final Pattern TITLE_END =
      Pattern.compile(
          "(?:\\s\\((?i:(?:new|updated|modified|changed|full|complete|final|fixed|corrected|created"
              + "|rewritten|revised|file|version|contents?) ?)+\\))?(?:[\\s:*]|-->|(?<=\\*)/|\\s<?[-=]{2,})*$");

  private static final Pattern QUOTED =
      Pattern.compile(
          "`([^`]+)`|\"([^\"]+)\"|\\*\\*([^*`]+)\\*\\*|(?<!\\S)\\[([^\\]`]+)]\\(\\S+\\)");

  /// A command that ends in a file's name, which is no path with a space in it.
  private static final Pattern COMMAND =
      Pattern.compile(
          "(?:\\$|\\./\\S+|cat|head|tail|(?:ba)?sh|python3?|pytest|node|ruby|java|go|cargo|git|npx|lok) .*"
              + "|.* -.*");

  /// Words after which the next word is a whole path, and not the end of one.
  private static final Pattern LEAD_IN =
      Pattern.compile(
          "(?i)in|into|to|for|of|on|at|is|and|then|now|the|file|new|called|named|add|create|edit"
              + "|update|modify|change|fix|patch|\\w+(ed|ing)|.*\\W");

  static FileNameHint titled(String path) {
    return new FileNameHint(path, List.of(path), "", false);
  }

  /// Whether a word has the shape of a path, whether or not there is such a file.
  static boolean isPath(String word) {
    return PATH.matcher(word).matches() && !word.matches("(?i)e\\.g|i\\.e");
  }

  /// @param exists tells whether the project has a file of some name
  FileNameHint followedBy(String line, Predicate<String> exists) {
    if (line.isBlank()) {
      return this;
    }
    if (line.length() > LONGEST_LINE) {
      String end = line.substring(line.indexOf(' ', line.length() - LONGEST_LINE) + 1);
      return end.length() > LONGEST_LINE ? NONE : NONE.followedBy("… " + end, exists);
    }
    Optional<String> path = titleIn(line, exists);
    if (path.isPresent()) {
      return new FileNameHint(path.get(), List.of(path.get()), sentence, false);
    }
    var found = new ArrayList<String>();
    List<String> words = List.of(takeQuoted(line, exists, found).strip().split("\\s+"));
    boolean isVague = false;
    for (int last = 0; last < words.size(); last++) {
      Optional<String> existing = longestExisting(words.subList(0, last + 1), exists);
      String word = existing.orElse(bare(words.get(last)));
      if (isPath(word) || (words.size() == 1 && line.strip().matches("[\\w-]+"))) {
        found.add(word);
        isVague =
            last > 0
                && last == words.size() - 1
                && !word.contains(" ")
                && !LEAD_IN.matcher(words.get(last - 1)).matches();
      }
    }
    return new FileNameHint(
        "", found.isEmpty() ? mentions : found.stream().distinct().toList(), line, isVague);
  }

  /// The path that a line consists of. One with a space must exist, or be quoted.
  static Optional<String> titleIn(String line, Predicate<String> exists) {
    if (line.length() > LONGEST_LINE) {
      return Optional.empty();
    }
    String text = TITLE_END.matcher(TITLE_START.matcher(line).replaceFirst("")).replaceFirst("");
    Matcher quoted = QUOTED.matcher(text);
    boolean isQuoted = quoted.matches();
    String path = isQuoted ? content(quoted) : text;
    boolean isOneName = !path.contains(" ") || (isQuoted && !COMMAND.matcher(path).matches());
    return (isOneName && isPath(path)) || exists.test(path) ? Optional.of(path) : Optional.empty();
  }

  /// Adds the paths that stand in backticks, quotes or bold, and gives the line without them.
  private static String takeQuoted(String line, Predicate<String> exists, List<String> found) {
    return QUOTED
        .matcher(line)
        .replaceAll(
            quoted -> {
              String text = content(quoted);
              boolean isOnePath = exists.test(text) || (isPath(text) && !text.contains(" "));
              if (isOnePath) {
                found.add(text);
              }
              return isOnePath ? " , " : Matcher.quoteReplacement(text);
            });
  }

  private static String content(MatchResult quoted) {
    int group = 1;
    while (quoted.group(group) == null) {
      group++;
    }
    return quoted.group(group);
  }

  /// The longest run of up to five words at the end of the list that names a file.
  private static Optional<String> longestExisting(List<String> words, Predicate<String> exists) {
    for (int first = Math.max(0, words.size() - 5); first < words.size(); first++) {
      String path = bare(String.join(" ", words.subList(first, words.size())));
      if (isPath(path) && exists.test(path)) {
        return Optional.of(path);
      }
    }
    return Optional.empty();
  }

  /// A word without the punctuation of its sentence, or a line number.
  private static String bare(String word) {
    String bare = word.replaceFirst("(?::\\d+(?:[-:]\\d+)?|'s)?[.,:;!?)*'`]*$", "");
    return bare.replaceFirst(bare.contains(")") ? "^[*'`]+" : "^[(*'`]+", "");
  }
}
