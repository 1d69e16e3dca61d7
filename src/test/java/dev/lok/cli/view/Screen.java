package dev.lok.cli.view;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Works out what a terminal shows after it has received some text.
final class Screen {
  private static final Pattern TOKEN = Pattern.compile("\u001b\\[([0-9;]*)([A-Za-z])|(?s:.)");

  private Screen() {}

  /// Durations become `[time]`, the spinner becomes `*`, and padding becomes two spaces. An escape
  /// sequence that lok has no reason to send fails the test.
  static String after(String received) {
    var rows = new ArrayList<StringBuilder>();
    rows.add(new StringBuilder());
    int row = 0;
    int column = 0;
    for (Matcher token = TOKEN.matcher(received); token.find(); ) {
      switch (token.group(2) == null ? token.group() : "escape " + token.group(2)) {
        case "escape m" -> {}
        case "escape A" -> row -= Integer.parseInt(token.group(1));
        case "escape K" -> rows.get(row).setLength(column);
        case "escape J" -> {
          rows.get(row).setLength(column);
          rows.subList(row + 1, rows.size()).clear();
        }
        case "\r" -> column = 0;
        case "\n" -> {
          column = 0;
          if (++row == rows.size()) {
            rows.add(new StringBuilder());
          }
        }
        default -> {
          String text = token.group();
          if (text.startsWith("\u001b")) {
            throw new AssertionError("unexpected escape sequence in: " + received);
          }
          rows.get(row).replace(column, column + text.length(), text);
          column += text.length();
        }
      }
    }
    return rows.stream()
        .map(line -> line.toString().stripTrailing())
        .collect(joining("\n"))
        .replaceAll("\\b(\\d+ms|\\d+(\\.\\d)?s)\\b", "[time]")
        .replaceAll("[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏]", "*")
        .replaceAll("(?<=\\S) {2,}", "  ");
  }
}
