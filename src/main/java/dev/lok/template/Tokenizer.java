package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MappedText;
import dev.lok.diagnostic.MessageText;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads tokens from a template's text, and keeps the current position.
final class Tokenizer {
  private static final int MOST_NESTING = 100;

  private final MappedText source;
  private final String text;
  private int at;
  private int depth;

  Tokenizer(MappedText source) {
    this.source = source;
    this.text = source.text();
  }

  int position() {
    return at;
  }

  void moveTo(int position) {
    at = position;
  }

  /// Skips white space, and returns the position of the next token.
  int next() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at;
  }

  /// The range from `start` to the end of the last token that was read.
  ExprNode.Range since(int start) {
    int end = at;
    while (end > start && Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return new ExprNode.Range(start, end);
  }

  boolean sees(String token) {
    return text.startsWith(token, next())
        && !(isWordPart(token.charAt(0)) && isWordPart(charAt(at + token.length())));
  }

  boolean take(String token) {
    boolean there = sees(token);
    at += there ? token.length() : 0;
    return there;
  }

  void expect(String token) {
    if (!take(token)) {
      throw unexpected("`" + token + "`");
    }
  }

  /// Consumes and returns the text that the pattern matches here. Returns "" if it does not match.
  String take(Pattern pattern) {
    Matcher match = pattern.matcher(text).region(next(), text.length());
    if (!match.lookingAt()) {
      return "";
    }
    at = match.end();
    return match.group();
  }

  String expect(Pattern pattern, String what) {
    String token = take(pattern);
    if (token.isEmpty()) {
      throw unexpected(what);
    }
    return token;
  }

  /// Reads the quoted string that starts here. An unknown escape keeps its backslash.
  String quoted() {
    int start = next();
    char quote = text.charAt(at++);
    var value = new StringBuilder();
    for (; charAt(at) != quote; at++) {
      if (at >= text.length()) {
        throw error("this quote is never closed", start, 1, "end the text with " + quote);
      }
      int escape = text.charAt(at) == '\\' ? "nrt\\'\"".indexOf(charAt(at + 1)) : -1;
      value.append(escape < 0 ? text.charAt(at) : "\n\r\t\\'\"".charAt(escape));
      at += escape < 0 ? 0 : 1;
    }
    at++;
    return value.toString();
  }

  <T> T nested(Supplier<T> part) {
    if (++depth > MOST_NESTING) {
      throw error(
          "nesting is deeper than the limit of " + MOST_NESTING,
          at,
          1,
          "split it with {% set %}, or into several steps");
    }
    T result = part.get();
    depth--;
    return result;
  }

  DiagnosticException unexpected(String wanted) {
    String help;
    if (sees("&&") || sees("||") || sees("!")) {
      help = "write `and`, `or` and `not`";
    } else if (sees("=")) {
      help = "compare with ==";
    } else {
      help =
          text.contains("{{") || text.contains("{%")
              ? "to keep braces as text, put them between {% raw %} and {% endraw %}"
              : "an example: steps.scan.output contains 'critical'";
    }
    String found =
        at < text.length()
            ? "`" + MessageText.glimpse(text.substring(at), 12).split(" ", -1)[0] + "`"
            : "the end";
    return error("expected " + wanted + ", but found " + found, at, 1, help);
  }

  DiagnosticException error(String message, int start, int length, @Nullable String help) {
    return Diagnostic.error(message).at(source.span(start, length)).help(help).usageError();
  }

  char charAt(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }

  private static boolean isWordPart(char c) {
    return Character.isLetterOrDigit(c) || c == '_';
  }

  /// Reads items with commas between them, up to `closer`.
  void separated(String closer, Runnable item) {
    while (!take(closer)) {
      item.run();
      if (!sees(closer) && !take(",")) {
        throw unexpected("`,` or `" + closer + "`");
      }
    }
  }
}
