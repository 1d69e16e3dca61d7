package dev.lok.template.shell;

/// A here-document whose operator has been seen, and whose body starts on the next line.
///
/// @param wordStart where its delimiter starts in the rewritten script
record HereDocument(
    String delimiter,
    boolean quoted,
    boolean stripsTabs,
    boolean isCode,
    int wordStart,
    int wordEnd) {
  /// Stands in for a quoted delimiter. The body is then one reference, which cannot clash with it.
  static final String PLAIN_DELIMITER = "_LOK_END";

  /// Where the line with the delimiter starts, or the end of the script.
  int bodyEnd(String script, int from) {
    for (int start = from; start < script.length(); start = lineEnd(script, start)) {
      String line = script.substring(start, lineEnd(script, start)).replace("\n", "");
      if ((stripsTabs ? line.replaceFirst("^\t+", "") : line).equals(delimiter)) {
        return start;
      }
    }
    return script.length();
  }

  /// A quoted body expands nothing, so all of it can be one value.
  String asOneValue(String body, ShellPlaceholders holes) {
    String lines = stripsTabs ? body.replaceAll("(?md)^\t+", "") : body;
    var text = new StringBuilder();
    for (int i = 0; i < lines.length() - (lines.endsWith("\n") ? 1 : 0); i++) {
      if (lines.charAt(i) == ShellScanner.HOLE) {
        text.append(holes.take(isCode));
      } else {
        text.append(lines.charAt(i));
      }
    }
    return holes.variable(text.toString()) + "\n" + PLAIN_DELIMITER + "\n";
  }

  /// Just past the line that holds `at`.
  static int lineEnd(String script, int at) {
    int newline = script.indexOf('\n', at);
    return newline < 0 ? script.length() : newline + 1;
  }
}
