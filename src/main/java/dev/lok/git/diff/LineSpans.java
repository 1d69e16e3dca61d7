package dev.lok.git.diff;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/// Splits a line of a diff into the pieces that look different: plain text, changed words, and
/// characters that a reader could not see.
final class LineSpans {
  /// A longer line is cut, because a minified file would otherwise fill the page.
  static final int MOST_CHARACTERS = 2000;

  private static final int MOST_SPANS = 100;

  private enum Kind {
    PLAIN,
    WORD,
    HIDDEN,
    NOTE
  }

  private LineSpans() {}

  static List<Json> of(String line, BitSet changed) {
    var spans = new ArrayList<Json>();
    int limit = Math.min(line.length(), MOST_CHARACTERS);
    int at = 0;
    while (at < limit && spans.size() < MOST_SPANS) {
      int start = at;
      Kind kind = kindAt(line, at, changed);
      while (at < limit && kindAt(line, at, changed) == kind) {
        at += Character.charCount(line.codePointAt(at));
      }
      spans.add(span(kind, visible(line.substring(start, at))));
    }
    if (at < line.length()) {
      int rest = line.codePointCount(at, line.length());
      spans.add(note("cut: " + MessageText.count(rest, "more character")));
    }
    return spans;
  }

  static Json note(String text) {
    return span(Kind.NOTE, text);
  }

  /// Returns the text with each hidden character spelled out, such as `‹U+202E›`.
  static String visible(String text) {
    return text.codePoints().noneMatch(LineSpans::isHidden)
        ? text
        : text.codePoints().mapToObj(LineSpans::visible).collect(joining());
  }

  private static String visible(int character) {
    if (character == '\r') {
      return "‹CR›";
    }
    return isHidden(character) ? "‹U+%04X›".formatted(character) : Character.toString(character);
  }

  private static Json span(Kind kind, String text) {
    return Json.object().with("kind", MessageText.keyword(kind)).with("text", text);
  }

  private static Kind kindAt(String line, int at, BitSet changed) {
    if (isHidden(line.codePointAt(at))) {
      return Kind.HIDDEN;
    }
    return changed.get(at) ? Kind.WORD : Kind.PLAIN;
  }

  /// Whether the character shows as nothing, looks like a space, or reorders the text around it.
  private static boolean isHidden(int character) {
    return switch (Character.getType(character)) {
      case Character.CONTROL -> character != '\t';
      case Character.SPACE_SEPARATOR -> character != ' ';
      case Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> true;
      default -> isFiller(character) || isVariationSelector(character);
    };
  }

  /// Hangul fillers are letters with no shape, so they can hide in a name.
  private static boolean isFiller(int character) {
    return character == 0x115F || character == 0x1160 || character == 0x3164 || character == 0xFFA0;
  }

  /// U+FE0F is left out, because it is part of many ordinary emoji.
  private static boolean isVariationSelector(int character) {
    return (character >= 0xFE00 && character < 0xFE0F)
        || (character >= 0xE0100 && character <= 0xE01EF);
  }
}
