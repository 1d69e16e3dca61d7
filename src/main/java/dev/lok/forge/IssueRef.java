package dev.lok.forge;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import java.net.URL;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// A reference to a pull request or issue, as the user wrote it.
///
/// @param host the host, or empty unless a URL gave it
/// @param repository the repository, or empty for that of the working directory
public record IssueRef(Kind kind, String host, String repository, long number, Forge.Brand brand) {
  private static final Pattern SHORT =
      Pattern.compile("(?:(\\w[\\w.-]*(?:/[\\w.-]+)+)(?=[#!]))?[#!]?(\\d{1,12})");
  private static final Pattern URL =
      Pattern.compile(
          "https?://(\\w[\\w.:-]*)/([\\w.-]+(?:/[\\w.-]+)+?)(/-)?/(pull|merge_requests|issues|work_items)/(\\d{1,12})(?:[/?#].*)?");

  public enum Kind {
    PR,
    ISSUE
  }

  public static IssueRef parse(Kind kind, String text) {
    String noun = kind == Kind.PR ? "a pull request" : "an issue";
    Matcher brief = SHORT.matcher(text.strip());
    if (brief.matches()) {
      return new IssueRef(
          kind,
          "",
          requireNonNullElse(brief.group(1), ""),
          Long.parseLong(brief.group(2)),
          Forge.Brand.AUTO);
    }
    Matcher url = URL.matcher(text.strip());
    if (!url.matches() || url.group(4).matches("pull|merge_requests") != (kind == Kind.PR)) {
      throw Diagnostic.error("`" + MessageText.glimpse(text, 80) + "` does not name " + noun)
          .help("write 123, owner/repo#123 or its URL")
          .usageError();
    }
    boolean isGitLab = url.group(3) != null || url.group(4).equals("merge_requests");
    return new IssueRef(
        kind,
        url.group(1),
        url.group(2),
        Long.parseLong(url.group(5)),
        isGitLab ? Forge.Brand.GITLAB : Forge.Brand.GITHUB);
  }
}
