package dev.lok.diagnostic;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Escapes text so that Markdown displays it literally.
public final class Markdown {
  private static final Pattern CODE_OR_MARK =
      Pattern.compile("(?<!`)`[^`]+`(?!`)|^#|[\\\\`*_\\[\\]<>|&~$]");

  private Markdown() {}

  /// Escapes the text and puts it on one line.
  public static String plain(String words) {
    return words.replaceAll("\\s+", " ").replaceAll("[\\\\`*_\\[\\]<>|&~$]", "\\\\$0");
  }

  /// Like [#plain], but keeps code spans in backticks as code.
  public static String prose(String words) {
    return CODE_OR_MARK
        .matcher(words.strip().replaceAll("\\s+", " "))
        .replaceAll(
            found ->
                Matcher.quoteReplacement((found.group().length() > 1 ? "" : "\\") + found.group()));
  }

  /// Wraps the content in a code fence that it cannot close.
  public static String fenced(String content) {
    int longest =
        Pattern.compile("`+")
            .matcher(content)
            .results()
            .mapToInt(run -> run.end() - run.start())
            .max()
            .orElse(0);
    String fence = "`".repeat(Math.max(3, longest + 1));
    return fence + "text\n" + content + "\n" + fence;
  }
}
