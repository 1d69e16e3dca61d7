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

/// Turns a file's bytes into text for a reviewer, in whichever encoding they make sense.
final class TextDecoder {
  private static final Pattern NULS = Pattern.compile("\0++");

  /// Ideographs seldom give so many printable bytes in a row, and never a last line of them.
  private static final Pattern ASCII_RUN =
      Pattern.compile("[\t\n\r -~]{12,}+|[\t -~]++\r?\n[\t\n\r -~]*+\\z");

  /// Kana and box drawing, whose two bytes in UTF-16 are both printable, repeat their high byte.
  private static final Pattern ONE_BLOCK = Pattern.compile("(?s)([0%]).\\1.\\1");

  private TextDecoder() {}

  /// The text of bytes that are valid UTF-8 and hold no NUL.
  static Optional<String> plainUtf8(byte[] bytes) {
    return utf8(bytes).filter(text -> text.indexOf('\0') < 0);
  }

  /// Nothing if the bytes do not look like text.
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
    // Line by line, so that one stray byte does not garble the UTF-8 of all the others.
    return Optional.of(
        Stream.of(raw.split("\n", -1))
            .map(line -> showNuls(decodeLine(line)))
            .collect(joining("\n")));
  }

  /// No program can be given a NUL in an argument, so a prompt has the symbol for it.
  static String showNuls(String text) {
    return text.indexOf('\0') < 0 ? text : NULS.matcher(text).replaceAll("␀");
  }

  /// EBCDIC has its space where ASCII has `@`, and uses neither of ASCII's blanks.
  static boolean isEbcdic(String raw) {
    return raw.indexOf('@') >= 0 && raw.chars().noneMatch(c -> c == 0 || c == ' ' || c == '\n');
  }

  /// By its byte order mark, or else by a third of its characters being ASCII in that encoding.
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

  /// In random bytes about one character in ten is a control character, or not valid at all.
  private static boolean looksLikeText(String text) {
    long all = text.chars().filter(c -> c != 0).count();
    long odd =
        text.chars()
            .filter(c -> c == 0xFFFD || (c > 0 && c < ' ' && "\t\n\f\r\033".indexOf(c) < 0))
            .count();
    return all > 0 && odd <= Math.max(all / 50, all < 20 ? 0 : 1);
  }

  /// Plain text that was appended to a UTF-16 file, or put behind a false byte order mark, decodes
  /// as ideographs, yet a shell would run it. So it is also shown as it is, after the last line.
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
    // The strict decoder takes twice the memory, and is needed only if a byte may be invalid.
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
