package dev.lok.diagnostic;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Keeps keys out of what lok shows.
public record Secrets(List<String> values) {
  public static final String MASK = "***";

  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i)(key|token|secret|password|credential)(?![a-z])(?!_env)");
  private static final Pattern ASSIGNMENT =
      Pattern.compile("([\\w-]++)[\"']?\\s*+[=,]\\s*+[\"']*+([^\"'\\s,]++)");
  private static final Pattern URL_PASSWORD = Pattern.compile("://([^/@\\s]++)@");

  /// Longer values come first, so that none is left half hidden by another.
  public Secrets {
    values =
        values.stream()
            .filter(value -> value.length() >= 4)
            .distinct()
            .sorted((one, other) -> other.length() - one.length())
            .toList();
  }

  /// Whether a variable, key or flag of this name holds a secret.
  public static boolean isSecretName(String name) {
    return SECRET_NAME.matcher(name).find();
  }

  /// Hides what looks like a secret in a line of settings, and keeps the columns where they were.
  public static String maskSettings(String line) {
    var masked = new StringBuilder(line);
    Matcher pair = ASSIGNMENT.matcher(line);
    for (int from = 0; pair.find(from); from = pair.start(2)) {
      if (isSecretName(pair.group(1)) && !pair.group(2).startsWith("${")) {
        masked.replace(pair.start(2), pair.end(2), "*".repeat(pair.group(2).length()));
      }
    }
    for (Matcher url = URL_PASSWORD.matcher(line); url.find(); ) {
      masked.replace(url.start(1), url.end(1), "*".repeat(url.group(1).length()));
    }
    return masked.toString();
  }

  public String mask(String message) {
    return mask(message, 0);
  }

  /// Leaves short values alone: stand-in keys such as `ollama` are also words that models use.
  public String maskAnswer(String answer) {
    return mask(answer, 12);
  }

  private String mask(String text, int shortest) {
    String masked = text;
    for (String value : values) {
      if (value.length() >= shortest) {
        masked = masked.replace(value, MASK);
      }
    }
    return masked;
  }

  @Override
  public String toString() {
    return MASK;
  }
}
