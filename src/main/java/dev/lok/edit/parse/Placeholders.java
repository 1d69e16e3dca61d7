package dev.lok.edit.parse;

import dev.lok.git.LineDiff;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Finds a comment that stands for code which the model did not write out.
///
/// The vaguer the comment's words, the more the edit must have removed at that very place.
public final class Placeholders {
  /// What must have happened around a line for it to be a placeholder.
  private enum Evidence {
    /// `// ... existing code ...` can mean nothing else.
    NONE_NEEDED,
    /// `// other methods` or `{ ... }`, where lines are gone.
    REMOVAL,
    /// `// parse() is unchanged`, where more lines are gone than have come.
    NET_LOSS,
    /// `# keep a and b`, where nothing else has come in the place of several lines.
    SOLE_REPLACEMENT,
    NEVER
  }

  private static final int LONGEST_LINE = 200;

  private static final String DOTS = "(?:\\.\\.\\.+|…)";

  private static final Pattern COMMENT =
      Pattern.compile(
          "(?:\\{?/\\*+|//+|#+|<!--|--|;+|%+|\\(\\*|\\*|\"\"\"|'''|[\\[(<](?=.*[\\])>]$))\\s*(.*?)"
              + "\\s*(?:\\*+/}?|-->|\\*\\)|\"\"\"|'''|[\\])>])?");

  private static final Pattern TRAILING_COMMENT =
      Pattern.compile(".*?[\\s{(](?://+|#+ |/\\*+|<!--)\\s*(.*?)\\s*(?:(?:\\*+/|-->).*)?");

  /// Dots that are followed by words. Spread syntax has no space after its dots.
  private static final Pattern BARE_DOTS = Pattern.compile(DOTS + "(?:,|\\s.*|\\w+ \\w+.*)?");

  private static final Pattern EMPTY_BODY =
      Pattern.compile(".*(?:[{\\[]\\s*" + DOTS + "\\s*[}\\]].*|\\):\\s+" + DOTS + ")");

  private static final String OTHER_CODE =
      "(?:(?:keep|all|the|your|and) )*(?:(?:rest|remainder)(?: of(?: [\\w.()`]+){1,4}?)?"
          + "|everything else|(?:existing|previous|remaining|other|same|original|unchanged|more)"
          + "(?: \\w+){0,2}? (?:code|impl\\w*|functions?|methods?|logic|contents?|imports|fields"
          + "|props|properties|tests|cases|lines|body|routes|config\\w*|settings|class(?:es)?))";

  private static final String IS_KEPT =
      "(?:unchanged|unmodified|untouched|omitted|elided|truncated|snip(?:ped)?|for brevity"
          + "|(?:same )?as (?:before|above|is|it was)|the same|no changes?(?: here| needed)?)";

  private static final Pattern NAMES_OTHER_CODE =
      Pattern.compile(
          "(?i)\\W*"
              + OTHER_CODE
              + "(?: (?:go(?:es)? )?(?:here|above|below))?"
              + "([ (]+(?:(?:is|are|stays?|remains?|left) )?"
              + IS_KEPT
              + "(?: for brevity)?)?\\W*");

  private static final Pattern SAYS_KEPT =
      Pattern.compile("(?i)(?:.*\\W)?" + IS_KEPT + "\\W*|\\W*" + IS_KEPT + "\\b.{0,40}");

  private static final Pattern HINTS_AT_KEPT =
      Pattern.compile(
          "(?i)\\b(keep|kept|stays?|remains?|retain(ed)?|preserved?|continues?|go(es)? here|as in the)\\b");

  private static final Pattern HAS_DOTS_AT_AN_END =
      Pattern.compile("\\W*" + DOTS + ".*|.*" + DOTS + "\\W*");

  private static final Pattern PROSE_FILE = Pattern.compile("(?i).*\\.(mdx?|rst|txt|adoc)");

  private Placeholders() {}

  /// Whether a line of a quotation may mark lines that were left out.
  static boolean mayBeOne(String line) {
    return evidenceFor(line.strip()) != Evidence.NEVER;
  }

  /// Refuses new text that has a placeholder.
  ///
  /// @param file the whole file, whose own lines are no placeholders
  /// @param old the part of it that `text` replaces
  public static void requireNone(String name, String file, String old, String text) {
    List<String> lines = significant(text);
    var known = new HashSet<>(significant(old));
    if (lines.stream().allMatch(line -> known.contains(line) || !mayBeOne(line))) {
      return;
    }
    var elsewhere = new HashSet<>(significant(file));
    String before = LineCursor.text(significant(old));
    for (LineDiff.Region region : LineDiff.regions(before, LineCursor.text(lines))) {
      List<String> added = lines.subList(region.start(), region.end());
      for (String line : added) {
        boolean isOne =
            switch (evidenceFor(line)) {
              case NONE_NEEDED ->
                  region.removed() > 0
                      || !(PROSE_FILE.matcher(name).matches() || elsewhere.contains(line));
              case REMOVAL ->
                  region.removed() >= added.size()
                      || (region.removed() > 0 && !elsewhere.contains(line));
              case NET_LOSS -> region.removed() >= Math.max(2, added.size());
              case SOLE_REPLACEMENT -> added.size() == 1 && region.removed() >= 2;
              case NEVER -> false;
            };
        if (isOne && !known.contains(line)) {
          throw Edit.refused(
              "the new text of " + name + " has a placeholder where code should be: " + line);
        }
      }
    }
  }

  /// Blank lines, lone brackets and `pass` hold nothing that could be lost.
  private static List<String> significant(String text) {
    return text.lines()
        .map(String::strip)
        .filter(line -> !line.matches("[\\[\\]{}(),;]*|pass|end"))
        .toList();
  }

  private static Evidence evidenceFor(String line) {
    if (line.length() > LONGEST_LINE) {
      return Evidence.NEVER;
    }
    Matcher comment = COMMENT.matcher(line);
    if (BARE_DOTS.matcher(line).matches()) {
      return evidenceForWords(line);
    }
    if (EMPTY_BODY.matcher(line).matches()) {
      return Evidence.NET_LOSS;
    }
    if (comment.matches()) {
      boolean isSpread = line.matches("[\\[(]\\.\\.\\.[\\w.]+(,.*|[\\])])");
      return isSpread ? Evidence.NEVER : evidenceForWords(comment.group(1));
    }
    Matcher trailing = TRAILING_COMMENT.matcher(line);
    Evidence evidence = trailing.matches() ? evidenceForWords(trailing.group(1)) : Evidence.NEVER;
    boolean isWholeBody = line.matches(".*[{\\[]\\s*/\\*.*\\*/\\s*[}\\]].*");
    return switch (evidence) {
      case NONE_NEEDED, REMOVAL, NET_LOSS -> isWholeBody ? Evidence.REMOVAL : Evidence.NET_LOSS;
      case SOLE_REPLACEMENT, NEVER -> Evidence.NEVER;
    };
  }

  private static Evidence evidenceForWords(String words) {
    boolean hasDots = HAS_DOTS_AT_AN_END.matcher(words).matches();
    Matcher other = NAMES_OTHER_CODE.matcher(words);
    if (other.matches()) {
      return hasDots || other.group(1) != null ? Evidence.NONE_NEEDED : Evidence.REMOVAL;
    }
    if (words.matches("(?i)\\W*(" + DOTS + "|" + IS_KEPT + ")\\W*")) {
      return Evidence.REMOVAL;
    }
    if (hasDots || SAYS_KEPT.matcher(words).matches()) {
      return Evidence.NET_LOSS;
    }
    return HINTS_AT_KEPT.matcher(words).find() ? Evidence.SOLE_REPLACEMENT : Evidence.NEVER;
  }
}
