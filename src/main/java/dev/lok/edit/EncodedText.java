package dev.lok.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.edit.parse.Edit;
import dev.lok.files.TextFiles;
import dev.lok.git.LineDiff;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/// A file's text with its encoding, byte-order mark and line endings, which new text gets too.
record EncodedText(String name, Charset charset, String mark, String original) {
  static final String BYTE_ORDER_MARK = "\uFEFF";

  static EncodedText of(String name, byte[] bytes) {
    if (TextFiles.isBinary(bytes)) {
      throw Edit.refused(name + " is not a text file");
    }
    Charset charset = charsetOf(bytes);
    String whole = new String(bytes, charset);
    String mark = whole.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
    return new EncodedText(name, charset, mark, whole.substring(mark.length()));
  }

  /// The text with `\n` for every line ending.
  String plain() {
    return original.replace("\r\n", "\n");
  }

  byte[] encode(String plain) {
    String result = withEndings(plain);
    if (!charset.newEncoder().canEncode(result)) {
      throw Edit.refused("the new text of " + name + " does not fit its encoding, " + charset);
    }
    return (mark + result).getBytes(charset);
  }

  /// The likeliest encoding that gives these bytes back as they were. ISO-8859-1 always does.
  private static Charset charsetOf(byte[] content) {
    for (Charset wide : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      String first = new String(content, 0, Math.min(2, content.length), wide);
      if (first.equals(BYTE_ORDER_MARK) && survives(content, wide)) {
        return wide;
      }
    }
    return Stream.of(UTF_8, Charset.forName("windows-1252"))
        .filter(each -> survives(content, each))
        .findFirst()
        .orElse(ISO_8859_1);
  }

  private static boolean survives(byte[] content, Charset charset) {
    return Arrays.equals(new String(content, charset).getBytes(charset), content);
  }

  /// A line that stayed keeps its own ending, and a new one gets that of the line that it follows.
  private String withEndings(String plain) {
    if (!original.contains("\r\n")) {
      return plain;
    }
    List<String> before = List.of(original.split("(?<=\n)"));
    String[] after = plain.split("\n", -1);
    int[] origins = LineDiff.origins(plain(), plain);
    var result = new StringBuilder();
    String ending = before.getFirst().endsWith("\r\n") ? "\r\n" : "\n";
    for (int line = 0; line < after.length - 1; line++) {
      String was = origins[line] < before.size() ? before.get(origins[line]) : "";
      ending = was.endsWith("\r\n") ? "\r\n" : was.endsWith("\n") ? "\n" : ending;
      result.append(after[line]).append(ending);
    }
    return result.append(after[after.length - 1]).toString();
  }
}
