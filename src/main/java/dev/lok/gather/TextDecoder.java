package dev.lok.gather;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Decodes a file's bytes for a reviewer, detecting the encoding.
final class TextDecoder {
  private static final Pattern NULS = Pattern.compile("\0++");

  /// Matches ASCII text in a UTF-16 file. Ideographs rarely produce this many printable bytes in a
  /// row, and never a final line of them.
  private static final Pattern ASCII_RUN =
      Pattern.compile("[\t\n\r -~]{12,}+|[\t -~]++\r?\n[\t\n\r -~]*+\\z");

  /// Matches kana and box-drawing characters. In UTF-16 both of their bytes are printable, but the
  /// high byte repeats.
  private static final Pattern ONE_BLOCK = Pattern.compile("(?s)([0%]).\\1.\\1");

  private TextDecoder() {}

  /// Decodes bytes that are valid UTF-8 and contain no NUL.
  static Optional<String> plainUtf8(byte[] bytes) {
    return utf8(bytes).filter(text -> text.indexOf('\0') < 0);
  }

  /// Decodes the bytes, or returns empty if they do not look like text.
  static Optional<String> decode(byte[] bytes) {
    String raw = new String(bytes, ISO_8859_1);
    for (Charset wide : List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE)) {
      if (isIn(wide, raw)) {
        String text = withoutMark(new String(bytes, wide));
        if (looksLikeText(text)) {
          return Optional.of(showNuls(text) + asciiIn(raw));
        }
      }
    }
    if (!looksLikeText(raw) || isEbcdic(raw)) {
      return Optional.empty();
    }
    // Decode line by line, so that one stray byte does not garble the UTF-8 of all other lines.
    return Optional.of(
        Stream.of(raw.split("\n", -1))
            .map(line -> showNuls(decodeLine(line)))
            .collect(joining("\n")));
  }

  /// Replaces NUL characters with a symbol, because a program's argument cannot contain one.
  static String showNuls(String text) {
    return text.indexOf('\0') < 0 ? text : NULS.matcher(text).replaceAll("␀");
  }

  /// Whether the text looks like EBCDIC, whose space is ASCII's `@` and which has no ASCII space or
  /// newline.
  static boolean isEbcdic(String raw) {
    return raw.indexOf('@') >= 0 && raw.chars().noneMatch(c -> c == 0 || c == ' ' || c == '\n');
  }

  /// Whether the bytes are in this encoding, judging by a byte order mark or by at least a third of
  /// the characters being ASCII.
  private static boolean isIn(Charset wide, String raw) {
    String mark = new String("\uFEFF".getBytes(wide), ISO_8859_1);
    int width = mark.length();
    int low = mark.indexOf(0xFF);
    int ascii = 0;
    for (int at = 0; at + width <= raw.length(); at += width) {
      boolean isAscii = raw.charAt(at + low) > 0 && raw.charAt(at + low) < 0x7F;
      for (int i = 0; i < width; i++) {
        isAscii &= i == low || raw.charAt(at + i) == 0;
      }
      ascii += isAscii ? 1 : 0;
    }
    return raw.startsWith(mark) || (ascii > 1 && ascii * 3L * width >= raw.length());
  }

  /// Counts control and invalid characters. In random bytes, about one character in ten is one of
  /// those.
  private static boolean looksLikeText(String text) {
    long all = text.chars().filter(c -> c != 0).count();
    long odd =
        text.chars()
            .filter(c -> c == 0xFFFD || (c > 0 && c < ' ' && "\t\n\f\r\033".indexOf(c) < 0))
            .count();
    return all > 0 && odd <= Math.max(all / 50, all < 20 ? 0 : 1);
  }

  /// Extracts plain text that was appended to a UTF-16 file, or placed after a false byte order
  /// mark. It decodes as ideographs but a shell would still run it, so it is also shown unchanged
  /// after the last line.
  private static String asciiIn(String raw) {
    return ASCII_RUN
        .matcher(raw)
        .results()
        .map(run -> run.group())
        .filter(run -> ONE_BLOCK.matcher(run).results().count() * 12 < run.length())
        .map(run -> "\n" + run)
        .collect(joining());
  }

  private static String decodeLine(String raw) {
    byte[] bytes = raw.getBytes(ISO_8859_1);
    return utf8(bytes).orElseGet(() -> new String(bytes, Charset.forName("windows-1252")));
  }

  private static Optional<String> utf8(byte[] bytes) {
    // Use the strict decoder only if a byte may be invalid, because it takes twice the memory.
    String lenient = new String(bytes, UTF_8);
    if (lenient.indexOf('\uFFFD') < 0) {
      return Optional.of(withoutMark(lenient));
    }
    try {
      return Optional.of(withoutMark(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString()));
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static String withoutMark(String text) {
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
