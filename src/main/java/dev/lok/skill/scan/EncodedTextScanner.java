package dev.lok.skill.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/// Decodes base64 and hexadecimal text, and scans the result.
final class EncodedTextScanner {
  private static final int SHORTEST = 24;

  /// Shorter decoded text is more often a token or an example than a payload.
  private static final int NOTABLE_CHARS = 120;

  private static final int MOST = 200;

  private EncodedTextScanner() {}

  /// `text` is the file's text.
  static List<ScanFinding> in(SourceFile file, char[] text) {
    var found = new ArrayList<ScanFinding>();
    for (int at = 0; at < text.length && found.size() < MOST; at++) {
      at = nextLongRun(text, at);
      int start = at;
      // Continue across a line break after 60 columns or more, where encoders wrap their output.
      for (int line = at; at < text.length; at++) {
        if (text[at] == '\n' && at - line >= 60) {
          line = at + 1;
        } else if (!isEncoded(text[at])) {
          break;
        }
      }
      if (at - start >= SHORTEST) {
        judge(file, start, at).ifPresent(found::add);
      }
    }
    return found;
  }

  /// Returns where the next run of at least [#SHORTEST] digits starts, or the end of the text. It
  /// reads each stretch backwards, so that it skips most of ordinary text.
  private static int nextLongRun(char[] text, int from) {
    int start = from;
    while (start + SHORTEST <= text.length) {
      int last = start + SHORTEST - 1;
      while (last >= start && isEncoded(text[last])) {
        last--;
      }
      if (last < start) {
        return start;
      }
      start = last + 1;
    }
    return text.length;
  }

  private static Optional<ScanFinding> judge(SourceFile file, int start, int end) {
    String decoded = decode(file.text().substring(start, end).replace("\n", "").replace("\\x", ""));
    long readable =
        decoded.chars().filter(c -> (c >= ' ' && c < 0x7F) || Character.isWhitespace(c)).count();
    if (readable < decoded.length() * 0.9) {
      return Optional.empty();
    }
    Optional<ScanFinding> inner = Rule.applyAll(new SourceFile("", decoded)).stream().findFirst();
    boolean isData = file.text().startsWith(";base64,", start - ";base64,".length());
    if (inner.isEmpty() && (decoded.length() < NOTABLE_CHARS || isData)) {
      return Optional.empty();
    }
    return Optional.of(
        ScanFinding.at(
            file,
            start,
            end - start,
            "encoded-payload",
            inner.isPresent(),
            "encoded text that says: " + MessageText.glimpse(decoded, 80)));
  }

  private static String decode(String digits) {
    if (digits.chars().allMatch(HexFormat::isHexDigit)) {
      return new String(HexFormat.of().parseHex(digits, 0, digits.length() & ~1), ISO_8859_1);
    }
    String base64 = digits.replace("\\", "");
    // Remove the NUL bytes, because PowerShell encodes commands as UTF-16.
    return new String(
            Base64.getDecoder()
                .decode(base64.substring(0, base64.length() - (base64.length() % 4 == 1 ? 1 : 0))),
            ISO_8859_1)
        .replace("\0", "");
  }

  private static boolean isEncoded(char c) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (c >= '/' && c <= '9')
        || c == '+'
        || c == '\\';
  }
}
