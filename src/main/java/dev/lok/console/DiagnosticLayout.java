package dev.lok.console;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.Span;
import dev.lok.secret.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// Formats a [Diagnostic] with its source line and a caret.
final class DiagnosticLayout {
  /// The number of characters shown on each side of the caret in a very long line.
  private static final int CONTEXT = 100;

  private DiagnosticLayout() {}

  static List<Line> lines(Diagnostic problem, Secrets secrets) {
    Style style = problem.isError() ? Style.BAD : Style.CAUTION;
    var lines = new ArrayList<Line>();
    String[] message = problem.message().split("\n", -1);
    lines.add(
        Line.of(style, MessageText.keyword(problem.severity()) + ":")
            .add(Style.BOLD, " " + message[0]));
    Stream.of(message).skip(1).forEach(more -> lines.add(Line.of("  " + more)));
    if (problem.span() != null) {
      lines.addAll(excerpt(problem.span(), style, secrets));
    }
    if (problem.help() != null) {
      lines.add(Line.of(Style.ACCENT, "help:").add(" " + problem.help().replace("\n", "\n      ")));
    }
    return lines;
  }

  private static List<Line> excerpt(Span span, Style style, Secrets secrets) {
    String line = span.lineText();
    int caret = Math.min(span.offsetInLine(), line.length());
    int from = Math.max(0, caret - CONTEXT);
    int to = Math.min(line.length(), caret + CONTEXT);
    String masked = secrets.maskedLine(span).substring(0, to);
    String before = (from > 0 ? "…" : "") + masked.substring(from, caret).replace("\t", "    ");
    String after = masked.substring(caret).replace('\t', ' ') + (to < line.length() ? "…" : "");
    int marked = TextWidth.width(after.substring(0, Math.clamp(span.length(), 0, after.length())));
    String number = Integer.toString(span.line());
    String gutter = " ".repeat(number.length());
    return List.of(
        Line.of(Style.ACCENT, gutter + "--> ").add(span.place()),
        Line.of(Style.ACCENT, number + " | ").add(before + after),
        Line.of(Style.ACCENT, gutter + " | ")
            .add(" ".repeat(TextWidth.width(before)))
            .add(style, "^".repeat(Math.max(1, marked))));
  }
}
