package dev.lok.git;

import org.eclipse.jgit.util.QuotedString;

/// Decodes git's quoting of paths with unusual characters, such as `"caf\303\251.txt"`.
public final class QuotedPaths {
  private QuotedPaths() {}

  /// Unquotes a path. A path that is not in double quotes is returned unchanged.
  public static String unquote(String written) {
    boolean isQuoted = written.length() > 1 && written.startsWith("\"") && written.endsWith("\"");
    return isQuoted ? QuotedString.GIT_PATH.dequote(written) : written;
  }
}
