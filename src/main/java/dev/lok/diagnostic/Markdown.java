package dev.lok.diagnostic;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Writes text so that Markdown shows it as it is.
public final class Markdown {
  private static final Pattern CODE_OR_MARK =
      Pattern.compile("(?<!`)`[^`]+`(?!`)|^#|[\\\\`*_\\[\\]<>|&~$]");

  private Markdown() {}

  /// On one line.
  public static String plain(String words) {
    return words.replaceAll("\\s+", " ").replaceAll("[\\\\`*_\\[\\]<>|&~$]", "\\\\$0");
  }

  /// As [#plain], but what stands in backticks stays code.
  public static String prose(String words) {
    return CODE_OR_MARK
        .matcher(words.strip().replaceAll("\\s+", " "))
        .replaceAll(
            found ->
                Matcher.quoteReplacement((found.group().length() > 1 ? "" : "\\") + found.group()));
  }

  /// In a fence that it cannot close.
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
