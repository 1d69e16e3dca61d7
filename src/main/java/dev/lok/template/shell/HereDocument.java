package dev.lok.template.shell;

/// A here-document whose operator has been scanned, and whose body starts on the next line.
///
/// @param wordStart the position of its delimiter in the rewritten script
record HereDocument(
    String delimiter,
    boolean quoted,
    boolean stripsTabs,
    boolean isCode,
    int wordStart,
    int wordEnd) {
  /// Replaces a quoted delimiter. The body becomes one variable reference, so no line of it can
  /// equal this delimiter.
  static final String PLAIN_DELIMITER = "_LOK_END";

  /// Returns the start of the line with the delimiter, or the end of the script.
  int bodyEnd(String script, int from) {
    for (int start = from; start < script.length(); start = lineEnd(script, start)) {
      String line = script.substring(start, lineEnd(script, start)).replace("\n", "");
      if ((stripsTabs ? line.replaceFirst("^\t+", "") : line).equals(delimiter)) {
        return start;
      }
    }
    return script.length();
  }

  /// Turns the whole body into one value. That is safe because the shell expands nothing in a
  /// quoted body.
  String asOneValue(String body, ShellPlaceholders placeholders) {
    String lines = stripsTabs ? body.replaceAll("(?md)^\t+", "") : body;
    var text = new StringBuilder();
    for (int i = 0; i < lines.length() - (lines.endsWith("\n") ? 1 : 0); i++) {
      if (lines.charAt(i) == ShellScanner.VALUE_MARK) {
        text.append(placeholders.take(isCode));
      } else {
        text.append(lines.charAt(i));
      }
    }
    return placeholders.variable(text.toString()) + "\n" + PLAIN_DELIMITER + "\n";
  }

  /// Returns the position after the line that contains `at`.
  static int lineEnd(String script, int at) {
    int newline = script.indexOf('\n', at);
    return newline < 0 ? script.length() : newline + 1;
  }
}
