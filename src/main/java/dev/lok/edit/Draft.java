package dev.lok.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.TextFiles;
import dev.lok.git.TextChanges;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A file's text while it is edited. It goes back to bytes in the form in which it came.
final class Draft {
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "(?i)\\W*(\\.\\.\\.|…).{0,40}\\b(rest|existing|unchanged|remaining|previous|same|other)\\b.{0,60}"
              + "|\\s*(//|#|/\\*|<!--|--|\\[|\\().{0,20}\\b(rest of (the )?(file|code|\\w+ (is|remains|stays|unchanged))|rest (is )?unchanged|(code|file|methods|functions|everything else) (remains?|stays?|is|are) (unchanged|the same)).{0,40}");

  /// For a file that is replaced whole. A placeholder loses more there, so weaker signs count.
  private static final Pattern LIKELY_PLACEHOLDER =
      Pattern.compile(
          "(?i)\\s*(//|#|/\\*|<!--|--)?\\s*(\\.\\.\\.|…)\\s*(\\*/|-->)?\\s*"
              + "|.*(//|#|/\\*|<!--).*\\b(unchanged|omitted|for brevity|as before|(existing|previous|remaining|other) (code|impl\\w*|functions?|methods?|logic|content|imports))\\b.*");

  private final String name;
  private final Charset charset;
  private final String mark;
  private final String original;
  private boolean exists;
  private boolean endsWithNewline;

  /// With `\n` for every line ending, and one at the end.
  private String text;

  /// `bytes` is null for a file that is not there.
  Draft(String name, byte @Nullable [] bytes) {
    this.name = name;
    byte[] content = bytes == null ? new byte[0] : bytes;
    if (TextFiles.isBinary(content)) {
      throw Edit.refused(name + " is not a text file");
    }
    charset = charsetOf(content);
    String whole = new String(content, charset);
    mark = whole.startsWith("\uFEFF") ? "\uFEFF" : "";
    original = whole.substring(mark.length());
    exists = bytes != null;
    start(original.replace("\r\n", "\n"));
  }

  void apply(Edit edit) {
    switch (edit) {
      case Edit.Delete _ -> {
        requireFile();
        exists = false;
        text = "";
      }
      case Edit.Mention _ -> {}
      case Edit.Ending ending -> endsWithNewline = ending.newline();
      case Edit.Whole whole -> rewrite(whole.text(), whole.isInferred());
      case Edit.Replace replace when replace.old().isEmpty() -> {
        if (!text.isEmpty()) {
          throw Edit.refused(
              name + " exists, so an edit to it must quote the text that it replaces");
        }
        rewrite(replace.text(), false);
      }
      case Edit.Replace replace -> {
        requireFile();
        requireNoPlaceholder(replace.text(), PLACEHOLDER);
        Match match = Match.only(text, replace.old(), replace.wholeLines(), name);
        text =
            ended(
                text.substring(0, match.start())
                    + keepingSpaces(text.substring(match.start(), match.end()), replace)
                    + text.substring(match.end()));
      }
    }
  }

  /// Null if there is to be no file.
  byte @Nullable [] bytes() {
    if (!exists) {
      return null;
    }
    String result =
        withEndings(
            endsWithNewline || text.isEmpty() ? text : text.substring(0, text.length() - 1));
    if (!charset.newEncoder().canEncode(result)) {
      throw Edit.refused("the new text of " + name + " does not fit its encoding, " + charset);
    }
    return (mark + result).getBytes(charset);
  }

  /// The likeliest encoding that gives these bytes back as they were. ISO-8859-1 always does.
  private static Charset charsetOf(byte[] content) {
    for (Charset wide : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      boolean isMarked = new String(content, 0, Math.min(2, content.length), wide).equals("\uFEFF");
      if (isMarked && survives(content, wide)) {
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

  /// The new text, in which each line that it only quotes is as the file has it.
  private static String keepingSpaces(String found, Edit.Replace replace) {
    if (found.equals(replace.old())) {
      return replace.text();
    }
    String[] actual = found.split("\n", -1);
    String[] quoted = replace.old().split("\n", -1);
    String[] lines = replace.text().split("\n", -1);
    int[] origins = TextChanges.origins(replace.old(), replace.text());
    for (int i = 0; i < origins.length; i++) {
      if (origins[i] < Math.min(actual.length, quoted.length)
          && quoted[origins[i]].equals(lines[i])) {
        lines[i] = actual[origins[i]];
      }
    }
    return String.join("\n", lines);
  }

  private void start(String content) {
    endsWithNewline = content.isEmpty() || content.endsWith("\n");
    text = ended(content);
  }

  private void rewrite(String content, boolean isInferred) {
    requireNoPlaceholder(content, PLACEHOLDER);
    if (!text.isEmpty()) {
      requireNoPlaceholder(content, LIKELY_PLACEHOLDER);
    }
    if (isInferred && filledLines(text) >= Math.max(4, 2 * filledLines(content))) {
      throw Edit.refused(
          "the text under " + name + " is a small part of that file, and would replace all of it");
    }
    if (text.isEmpty()) {
      start(content);
    }
    text = ended(content);
    exists = true;
  }

  private static long filledLines(String content) {
    return content.lines().filter(line -> !line.isBlank()).count();
  }

  private void requireNoPlaceholder(String content, Pattern sign) {
    content
        .lines()
        .filter(
            line ->
                line.length() < 200 && sign.matcher(line).matches() && !text.contains(line.strip()))
        .findFirst()
        .ifPresent(
            line -> {
              throw Edit.refused(
                  "the new text of "
                      + name
                      + " has a placeholder where code should be: "
                      + line.strip());
            });
  }

  private void requireFile() {
    if (!exists) {
      throw Edit.refused("there is no file " + name);
    }
  }

  /// A line that stayed keeps its own ending, and a new one gets that of the line that it follows.
  private String withEndings(String plain) {
    if (!original.contains("\r\n")) {
      return plain;
    }
    List<String> before = List.of(original.split("(?<=\n)"));
    String[] after = plain.split("\n", -1);
    int[] origins = TextChanges.origins(original.replace("\r\n", "\n"), plain);
    var result = new StringBuilder();
    String ending = before.getFirst().endsWith("\r\n") ? "\r\n" : "\n";
    for (int line = 0; line < after.length - 1; line++) {
      String was = origins[line] < before.size() ? before.get(origins[line]) : "";
      ending = was.endsWith("\r\n") ? "\r\n" : was.endsWith("\n") ? "\n" : ending;
      result.append(after[line]).append(ending);
    }
    return result.append(after[after.length - 1]).toString();
  }

  private static String ended(String content) {
    return content.isEmpty() || content.endsWith("\n") ? content : content + "\n";
  }
}
