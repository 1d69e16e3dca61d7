package dev.lok.git;

import org.eclipse.jgit.util.QuotedString;

/// Reads the quoting that git gives a path with unusual characters, such as `"caf\303\251.txt"`.
public final class QuotedPaths {
  private QuotedPaths() {}

  /// A path that is not in double quotes is returned as it is.
  public static String unquote(String written) {
    boolean isQuoted = written.length() > 1 && written.startsWith("\"") && written.endsWith("\"");
    return isQuoted ? QuotedString.GIT_PATH.dequote(written) : written;
  }
}
