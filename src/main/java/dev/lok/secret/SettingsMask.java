package dev.lok.secret;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Masks apparent secrets in settings text, even if the text does not parse.
///
/// Each hidden character becomes an asterisk, so that a caret under the line still points at the
/// right place.
final class SettingsMask {
  private static final Pattern WORD = Pattern.compile("[\\w-]++");

  /// Matches the text between a name and its value: a closing quote, a sign, and an opening quote.
  private static final Pattern SEPARATOR =
      Pattern.compile(
          "[\"'“”‘’]?[\\s\\h]*+(?<sign>[=:,][=>]?)?[\\s\\h]*+\\[?(?<quote>[\"'“”‘’`]*+)\\R?(?:(?:Bearer|Basic) )?");

  private static final Pattern BARE_VALUE = Pattern.compile("[^\"'\\s,]++");
  private static final Pattern QUOTED_VALUE = Pattern.compile("(?:\\\\.|[^\"'“”‘’`\\r\\n])++");
  private static final Pattern IN_PLACE =
      Pattern.compile("://([^/@\\s]++)@|\\bBearer ((?!\\$)[^\"'\\s,]{8,}+)");

  private SettingsMask() {}

  static String apply(String text) {
    var masked = new StringBuilder(text);
    Matcher separator = SEPARATOR.matcher(text);
    for (Matcher name = WORD.matcher(text); name.find(); ) {
      if (SecretPatterns.isName(name.group())
          && separator.region(name.end(), text.length()).lookingAt()) {
        Matcher value =
            (separator.group("quote").isEmpty() ? BARE_VALUE : QUOTED_VALUE)
                .matcher(text)
                .region(separator.end(), text.length());
        if (value.lookingAt()
            && !value.group().startsWith("${")
            && isSetting(text, name, separator, value.group())) {
          hide(masked, value.start(), value.end());
        }
      }
    }
    for (Matcher found = IN_PLACE.matcher(text); found.find(); ) {
      int group = found.group(1) == null ? 2 : 1;
      hide(masked, found.start(group), found.end(group));
    }
    for (MatchResult token : SecretPatterns.tokensIn(text)) {
      hide(masked, token.start(), token.end());
    }
    return masked.toString();
  }

  /// Tells a setting from prose. Prose also has "key" before a colon or space, but rarely as the
  /// first word or before digits.
  private static boolean isSetting(String text, Matcher name, Matcher separator, String value) {
    String sign = separator.group("sign");
    if (sign != null && !sign.equals(":")) {
      return true;
    }
    boolean isLikeKey = value.length() >= 8 && value.chars().anyMatch(Character::isDigit);
    if (name.group().startsWith("-")) {
      return isLikeKey || separator.group().equals(" ");
    }
    int before = name.start();
    while (before > 0 && " \t".indexOf(text.charAt(before - 1)) >= 0) {
      before--;
    }
    boolean opens = before == 0 || "\n{,.\"'".indexOf(text.charAt(before - 1)) >= 0;
    return sign != null
        ? opens || isLikeKey
        : opens && (isLikeKey || !separator.group("quote").isEmpty());
  }

  private static void hide(StringBuilder text, int from, int to) {
    text.replace(from, to, "*".repeat(to - from));
  }
}
