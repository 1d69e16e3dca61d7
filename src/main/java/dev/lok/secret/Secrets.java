package dev.lok.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Span;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// The API keys that lok knows, with methods that remove them from text.
public final class Secrets {
  public static final String MASK = "***";

  /// A shorter value is more likely an ordinary word, such as the placeholder key `ollama`.
  private static final int SHORTEST_KEY = 8;

  /// The number of characters searched on each side of an error's position.
  private static final int REACH = 4000;

  private static final Pattern QUOTATION = Pattern.compile("(?<=['\"`])[^'\"`]{3,}+");

  private final List<String> values;
  private final List<String> spellings;

  public Secrets(List<String> values) {
    this.values = longestFirst(values.stream(), 4);
    this.spellings = longestFirst(values.stream().flatMap(Secrets::spellingsOf), SHORTEST_KEY);
  }

  /// Collects the keys among the given variables.
  public static Secrets in(Map<String, String> variables) {
    return new Secrets(
        variables.entrySet().stream()
            .filter(variable -> isKey(variable.getKey(), variable.getValue()))
            .map(Map.Entry::getValue)
            .toList());
  }

  /// Whether a variable, setting or flag holds a key. A path is not a key, because it only says
  /// where one is.
  public static boolean isKey(String name, String value) {
    return value.length() >= SHORTEST_KEY && !value.startsWith("/") && isSecretName(name);
  }

  /// Whether a variable, setting or flag with this name holds a secret.
  public static boolean isSecretName(String name) {
    return SecretPatterns.isName(name);
  }

  /// Masks apparent secrets in a line of settings, without moving any column.
  public static String maskSettings(String line) {
    return SettingsMask.apply(line);
  }

  public List<String> values() {
    return values;
  }

  /// Returns each key as written, and as it appears when escaped in JSON, a URL or a shell trace.
  public List<String> spellings() {
    return spellings;
  }

  public Secrets and(Secrets more) {
    return values.containsAll(more.values)
        ? this
        : new Secrets(Stream.concat(values.stream(), more.values.stream()).toList());
  }

  /// Whether the text contains one of the keys.
  public boolean isIn(String text) {
    return spellings.stream().anyMatch(text::contains);
  }

  /// Masks the error message of a backend or script. Even the shortest values are hidden.
  public String mask(String message) {
    return replace(maskKeys(message), values, 0);
  }

  /// Masks text that the run will use further. Only values too long to be ordinary words are
  /// hidden.
  public String maskAnswer(String answer) {
    return replace(answer, values, 12);
  }

  /// Masks the keys, including one that an excerpt has truncated with `…`.
  public String maskKeys(String text) {
    String masked = replace(text, spellings, 0);
    for (String key : spellings) {
      String start = key.substring(0, SHORTEST_KEY);
      for (int at = masked.indexOf(start); at >= 0; at = masked.indexOf(start, at + 1)) {
        int cut = masked.indexOf('…', at, Math.min(masked.length(), at + key.length()));
        if (cut >= 0 && key.regionMatches(0, masked, at, cut - at)) {
          masked = masked.substring(0, at) + MASK + masked.substring(cut);
        }
      }
    }
    return masked;
  }

  /// Masks text that is only shown or posted. Anything in the format of a key is hidden too.
  public String redact(String text) {
    return SecretPatterns.mask(maskKeys(text));
  }

  /// Removes keys from a diagnostic. This includes any hidden part of the source line that a
  /// parser's message quotes.
  public Diagnostic redact(Diagnostic problem) {
    String message = problem.message();
    Span span = problem.span();
    if (span != null) {
      String line = span.lineText();
      String masked = maskedLine(span);
      message =
          QUOTATION
              .matcher(message)
              .replaceAll(
                  quoted ->
                      line.contains(quoted.group()) && !masked.contains(quoted.group())
                          ? MASK
                          : Matcher.quoteReplacement(quoted.group()));
    }
    return new Diagnostic(
        problem.severity(),
        redact(message),
        span,
        problem.help() == null ? null : redact(problem.help()));
  }

  /// Returns the line on which the span starts, with each character of a nearby secret replaced by
  /// an asterisk.
  public String maskedLine(Span span) {
    String line = span.lineText();
    int caret = Math.min(span.offsetInLine(), line.length());
    int from = Math.max(0, caret - REACH);
    int to = Math.min(line.length(), caret + REACH);
    // Include the previous line, because a value may be on the line after its name.
    String above =
        from > 0 || span.line() == 1
            ? ""
            : new Span(span.file(), span.offset() - span.offsetInLine() - 1, 0).lineText();
    above = above.substring(Math.max(0, above.length() - REACH)) + "\n";
    String near = above + line.substring(from, to);
    for (String key : spellings) {
      near = near.replace(key, "*".repeat(key.length()));
    }
    return line.substring(0, from)
        + maskSettings(near).substring(above.length())
        + line.substring(to);
  }

  @Override
  public String toString() {
    return MASK;
  }

  private static Stream<String> spellingsOf(String value) {
    String key = value.strip(); // A script's output is stripped too.
    if (key.length() < SHORTEST_KEY || key.chars().allMatch(Secrets::isNeverEscaped)) {
      return Stream.of(key);
    }
    String json = JsonText.compact(Json.of(key));
    var spellings =
        new ArrayList<>(
            List.of(
                key,
                json.substring(1, json.length() - 1),
                URLEncoder.encode(key, UTF_8),
                key.replace("'", "'\\''")));
    // A script may print only some lines of a private key.
    key.lines().filter(line -> line.length() >= 32 && !line.contains(" ")).forEach(spellings::add);
    return spellings.stream();
  }

  private static boolean isNeverEscaped(int c) {
    return c < 128 && (Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == '.');
  }

  /// Sorts longer values first, so that masking a short one cannot leave part of a longer one
  /// visible.
  private static List<String> longestFirst(Stream<String> values, int shortest) {
    return values
        .filter(value -> value.length() >= shortest)
        .distinct()
        .sorted((one, other) -> other.length() - one.length())
        .toList();
  }

  private static String replace(String text, List<String> keys, int shortest) {
    String masked = text;
    for (String key : keys) {
      if (key.length() >= shortest) {
        masked = TextChunks.replace(masked, key, MASK);
      }
    }
    return masked;
  }
}
