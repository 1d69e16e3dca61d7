package dev.lok.skill.scan;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import java.util.Locale;

/// One suspicious passage that a scan found.
///
/// @param critical whether it blocks the skill until the user accepts the risk
/// @param excerpt the passage, with hidden characters written as code points
public record ScanFinding(
    String rule, boolean critical, String message, String file, int line, String excerpt) {
  static ScanFinding at(
      SourceFile file, int offset, int length, String rule, boolean critical, String message) {
    String text = file.text();
    var span = new Span(file, offset, length);
    int from = offset - Math.min(span.offsetInLine(), 30);
    int lineEnd =
        text.indexOf('\n', offset + length, Math.min(text.length(), offset + length + 30));
    int to =
        Math.min(
            lineEnd < 0 ? offset + length + 30 : lineEnd, Math.min(text.length(), offset + 400));
    String visible =
        text.substring(from, to)
            .codePoints()
            .mapToObj(
                c ->
                    HiddenText.isHidden(c)
                        ? String.format(Locale.ROOT, "<U+%04X>", c)
                        : Character.toString(c))
            .collect(joining());
    return new ScanFinding(
        rule, critical, message, file.name(), span.line(), MessageText.glimpse(visible, 160));
  }

  /// Whether both findings are the same text in the same file, regardless of line.
  public boolean repeats(ScanFinding other) {
    return rule.equals(other.rule)
        && critical == other.critical
        && file.equals(other.file)
        && excerpt.equals(other.excerpt);
  }

  public Json toJson() {
    return Json.object()
        .with("rule", rule)
        .with("severity", critical ? "critical" : "warning")
        .with("message", message)
        .with("file", file)
        .with("line", line)
        .with("text", excerpt);
  }
}
