package dev.lok.skill.scan;

import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// One scan rule from `rules.toml`, whose header explains the keys.
record Rule(
    String id,
    boolean critical,
    String message,
    List<String> triggers,
    PatternSearch search,
    boolean inComments,
    boolean warnsInProse,
    boolean warnsIfMentioned,
    boolean unlessMentioned) {
  /// How far from a trigger word the pattern is tried. The limit keeps a scan linear in the size of
  /// the text.
  private static final int REACH = 400;

  private static final int MOST_MATCHES = 200;

  private static final List<Rule> ALL =
      TomlText.data("skill/rules.toml").get("rule").items().stream().map(Rule::read).toList();

  private static final KeywordMatcher TRIGGERS = triggers(false);
  private static final KeywordMatcher COMMENT_TRIGGERS = triggers(true);

  static List<ScanFinding> applyAll(SourceFile file) {
    return applyAll(file, file.text().toCharArray());
  }

  /// `chars` is a copy of the file's text, which this method overwrites.
  static List<ScanFinding> applyAll(SourceFile file, char[] chars) {
    toLowerCase(chars);
    return apply(file, chars, 0, false);
  }

  /// Returns the findings in the comment that starts at `offset`.
  static List<ScanFinding> applyToComment(SourceFile file, String comment, int offset) {
    char[] chars = comment.toCharArray();
    toLowerCase(chars);
    return apply(file, new String(chars).replace('\n', ' ').toCharArray(), offset, true);
  }

  private static List<ScanFinding> apply(
      SourceFile file, char[] chars, int offset, boolean isComment) {
    Set<String> present = (isComment ? COMMENT_TRIGGERS : TRIGGERS).in(chars);
    if (present.isEmpty()) {
      return List.of();
    }
    String lower = new String(chars);
    var around = new Surroundings(file);
    var found = new ArrayList<ScanFinding>();
    for (Rule rule : ALL) {
      if (rule.inComments == isComment && !Collections.disjoint(present, rule.triggers)) {
        found.addAll(rule.near(present, file, around, lower, chars, offset));
      }
    }
    return found;
  }

  /// Converts the text to lower case and joins continued lines, without changing any offset.
  private static void toLowerCase(char[] chars) {
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= 'A' && c <= 'Z') {
        chars[i] = (char) (c + ('a' - 'A'));
      } else if (c == '\n' && i > 0 && chars[i - 1] == '\\') {
        chars[i - 1] = ' ';
        chars[i] = ' ';
      }
    }
  }

  /// Returns this rule's findings in `lower`, which is the part of the file that starts at
  /// `offset`. `chars` is the same text.
  private List<ScanFinding> near(
      Set<String> present,
      SourceFile file,
      Surroundings around,
      String lower,
      char[] chars,
      int offset) {
    // Matches downgraded to warnings do not count toward the limit, or many of them could hide a
    // real command.
    int counted = 0;
    var found = new ArrayList<ScanFinding>();
    Matcher match = search.matcher(lower);
    for (String trigger : triggers) {
      // Triggers that are close together share one search.
      for (int at = present.contains(trigger) ? lower.indexOf(trigger) : -1;
          at >= 0 && counted < MOST_MATCHES;
          at = lower.indexOf(trigger, at + REACH)) {
        int to = Math.min(chars.length, at + 2 * REACH);
        for (int from = Math.max(0, at - REACH);
            search.find(match, chars, from, to);
            from = match.end()) {
          int start = offset + match.start();
          if (unlessMentioned && around.isMention(start)) {
            continue;
          }
          boolean isExcused =
              (warnsInProse && around.isProse(start))
                  || (warnsIfMentioned && around.isMention(start));
          counted += isExcused ? 0 : 1;
          if (!isExcused || found.size() < MOST_MATCHES) {
            found.add(
                ScanFinding.at(
                    file, start, match.end() - match.start(), id, critical && !isExcused, message));
          }
        }
      }
    }
    return found;
  }

  private static KeywordMatcher triggers(boolean inComments) {
    return new KeywordMatcher(
        ALL.stream()
            .filter(rule -> rule.inComments == inComments)
            .flatMap(rule -> rule.triggers.stream())
            .toList());
  }

  private static Rule read(Json rule) {
    return new Rule(
        rule.get("id").string(),
        rule.get("critical").isTrue(),
        rule.get("message").string(),
        rule.get("triggers").texts(),
        new PatternSearch(compile(rule.get("pattern"))),
        rule.get("in_comments").isTrue(),
        rule.get("warns_in_prose").isTrue(),
        rule.get("warns_if_mentioned").isTrue(),
        rule.get("unless_mentioned").isTrue());
  }

  static Pattern compile(Json pattern) {
    return Pattern.compile(pattern.string(), Pattern.COMMENTS | Pattern.MULTILINE);
  }
}
