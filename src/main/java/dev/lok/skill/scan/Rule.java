package dev.lok.skill.scan;

import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// One entry of `rules.toml`, which explains the keys.
record Rule(
    String id,
    boolean critical,
    String message,
    List<String> triggers,
    Pattern pattern,
    boolean inComments) {
  /// How far from a trigger the pattern looks. This keeps a scan linear in the size of the text.
  private static final int REACH = 400;

  private static final int MOST_MATCHES = 200;

  static final List<Rule> ALL =
      TomlText.data("skill/rules.toml").get("rule").items().stream().map(Rule::read).toList();

  static List<Hazard> applyAll(SourceFile file) {
    String lower = lowerCase(file.text());
    return ALL.stream()
        .filter(rule -> !rule.inComments)
        .flatMap(rule -> rule.apply(file, lower, 0).stream())
        .toList();
  }

  /// Lower case with every character in its place, and with continued lines joined.
  static String lowerCase(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= 'A' && c <= 'Z') {
        chars[i] = (char) (c + ('a' - 'A'));
      } else if (c == '\n' && i > 0 && chars[i - 1] == '\\') {
        chars[i - 1] = ' ';
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }

  /// The matches in `lower`, which is the part of the file that starts at `offset`.
  List<Hazard> apply(SourceFile file, String lower, int offset) {
    var found = new ArrayList<Hazard>();
    Matcher match = pattern.matcher(lower).useTransparentBounds(true).useAnchoringBounds(false);
    for (String trigger : triggers) {
      // Triggers that stand close together share one search.
      for (int at = lower.indexOf(trigger);
          at >= 0 && found.size() < MOST_MATCHES;
          at = lower.indexOf(trigger, at + REACH)) {
        match.region(Math.max(0, at - REACH), Math.min(lower.length(), at + 2 * REACH));
        while (match.find()) {
          found.add(
              Hazard.at(
                  file,
                  offset + match.start(),
                  match.end() - match.start(),
                  id,
                  critical,
                  message));
        }
      }
    }
    return found;
  }

  private static Rule read(Json rule) {
    return new Rule(
        rule.get("id").string(),
        rule.get("critical").isTrue(),
        rule.get("message").string(),
        rule.get("triggers").texts(),
        Pattern.compile(rule.get("pattern").string(), Pattern.COMMENTS | Pattern.MULTILINE),
        rule.get("in_comments").isTrue());
  }
}
