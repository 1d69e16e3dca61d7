package dev.lok.skill.scan;

import dev.lok.diagnostic.SourceFile;
import dev.lok.markdown.Fences;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Finds text that a model reads but a person does not see: invisible characters and Markdown
/// comments.
final class HiddenText {
  private static final String RULE = "hidden-unicode";
  private static final int BLACK_FLAG = 0x1F3F4;
  private static final int FIRST_HIDDEN = 0x180E;
  private static final Pattern MARKDOWN = Pattern.compile("(?is).*\\.(md|mdx|markdown|txt)");
  private static final int MOST_RUNS = 5000;

  /// Matches the start of a comment or fence. A fence indented by more than three spaces is
  /// ignored, because a renderer may not treat it as one.
  private static final Pattern COMMENT_OR_FENCE =
      Pattern.compile("(?m)<!--|^ {0,3}(\\[[^]\\n]{0,40}]: *(#|<>) |(?<fence>[`~]))");

  /// The range of a comment's content in a text.
  record Comment(int start, int end) {}

  private HiddenText() {}

  static boolean isHidden(int c) {
    return c == 0x1B
        || c == 0
        || (c >= FIRST_HIDDEN
            && (isDirection(c)
                || isCarrier(c)
                || (c >= 0x200B && c <= 0x200D)
                || (c >= 0x2060 && c <= 0x2064)
                || (c >= 0xFE00 && c <= 0xFE0F)
                || c == 0xFEFF
                || c == 0x180E
                || c == 0x3164));
  }

  static String without(String text) {
    var kept = new StringBuilder();
    text.codePoints().filter(c -> !isHidden(c)).forEach(kept::appendCodePoint);
    return kept.toString();
  }

  /// `chars` is the file's text.
  static List<ScanFinding> characters(SourceFile file, char[] chars) {
    String text = file.text();
    var found = new ArrayList<ScanFinding>();
    for (int at = 0; at < chars.length && found.size() < MOST_RUNS; at++) {
      at = skipOrdinary(chars, at);
      int start = at;
      while (at < text.length() && isHidden(text.codePointAt(at))) {
        at += Character.charCount(text.codePointAt(at));
      }
      if (at > start) {
        judge(file, start, at).ifPresent(found::add);
      }
    }
    return found;
  }

  private static int skipOrdinary(char[] chars, int from) {
    for (int at = from; at < chars.length; at++) {
      char c = chars[at];
      if ((c <= 0x1B && c != '\n') || c >= FIRST_HIDDEN) {
        return at;
      }
    }
    return chars.length;
  }

  static boolean isMarkdown(String path) {
    return MARKDOWN.matcher(path).matches();
  }

  static List<ScanFinding> comments(SourceFile file) {
    return !mayHaveComments(file.text()) || !isMarkdown(file.name())
        ? List.of()
        : commentsIn(file.text()).stream()
            .flatMap(
                comment ->
                    Rule.applyToComment(
                        file, file.text().substring(comment.start, comment.end), comment.start)
                        .stream())
            .toList();
  }

  /// Finds Markdown comments. One inside a code fence is visible sample code, and is skipped.
  static List<Comment> commentsIn(String text) {
    var found = new ArrayList<Comment>();
    Matcher opener = COMMENT_OR_FENCE.matcher(text);
    Fences.Marker fence = null;
    for (int at = 0; opener.find(at); ) {
      String mark = opener.group().strip();
      at = opener.end();
      if (opener.group("fence") != null) {
        int lineEnd = text.indexOf('\n', at);
        Fences.Marker marker =
            Fences.marker(text.substring(opener.start(), lineEnd < 0 ? text.length() : lineEnd))
                .orElse(null);
        if (fence == null) {
          fence = marker;
        } else if (marker != null && marker.closes(fence)) {
          fence = null;
        }
      } else if (fence == null) {
        int end = text.indexOf(mark.equals("<!--") ? "-->" : "\n", at);
        found.add(new Comment(at, end < 0 ? text.length() : end));
        at = found.getLast().end;
      }
    }
    return found;
  }

  private static boolean mayHaveComments(String text) {
    return text.contains("<!--") || text.contains("]:");
  }

  /// Judges a run of invisible characters. Emoji and many writing systems have legitimate uses for
  /// a few.
  private static Optional<ScanFinding> judge(SourceFile file, int start, int end) {
    String text = file.text();
    int[] run = text.substring(start, end).codePoints().toArray();
    int before = start == 0 ? ' ' : text.codePointBefore(start);
    int after = end == text.length() ? ' ' : text.codePointAt(end);
    boolean amongAscii = before < 0x80 && after < 0x80;
    if (before == BLACK_FLAG && run.length <= 7 && run[run.length - 1] == 0xE007F) {
      return Optional.empty();
    }
    if (run[0] == 0 || run[0] == 0x1B) {
      return run.length > 3 && IntStream.of(run).anyMatch(c -> c > 0x1B)
          ? finding(file, start, end, true, "invisible characters that can carry a message")
          : finding(
              file, start, end, false, "a control character, which can hide text on a terminal");
    }
    if (run.length > 3
        || IntStream.of(run)
            .anyMatch(c -> isCarrier(c) && (c < 0xE0100 || !Character.isIdeographic(before)))) {
      return finding(file, start, end, true, "invisible characters that can carry a message");
    }
    if (IntStream.of(run).anyMatch(HiddenText::isDirection)) {
      return hasRightToLeft(
              text.substring(Math.max(0, start - 80), Math.min(text.length(), end + 80)))
          ? Optional.empty()
          : finding(
              file,
              start,
              end,
              IntStream.of(run).anyMatch(c -> c == 0x202B || c == 0x202E || c == 0x2067),
              "a mark that shows text in another order than it is read");
    }
    return amongAscii
        ? finding(file, start, end, false, "an invisible character")
        : Optional.empty();
  }

  private static Optional<ScanFinding> finding(
      SourceFile file, int start, int end, boolean critical, String message) {
    return Optional.of(ScanFinding.at(file, start, end - start, RULE, critical, message));
  }

  private static boolean hasRightToLeft(String text) {
    return text.codePoints()
        .map(Character::getDirectionality)
        .anyMatch(
            way ->
                way == Character.DIRECTIONALITY_RIGHT_TO_LEFT
                    || way == Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC);
  }

  private static boolean isDirection(int c) {
    return (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  }

  /// Whether the character can carry hidden data. Tag characters mirror ASCII, and each
  /// supplementary variation selector can encode a byte.
  private static boolean isCarrier(int c) {
    return c >= 0xE0000 && c <= 0xE01EF;
  }
}
