package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// A repository address, parsed the way git parses it. Every decision about a host or path must use
/// this class, so that it agrees with the server that git then contacts.
///
/// @param scheme the scheme in lower case, which is `ssh` for `user@host:path`
/// @param port the port, or empty
/// @param path empty, or a path that starts with `/`. Only an HTTP path keeps its `%` escapes.
/// @param withoutCredentials the address as written, minus any password or token
public record RemoteUrl(
    String scheme, String host, String port, String path, String withoutCredentials) {
  private static final Pattern URL =
      Pattern.compile("(?i)(https?|ssh|git\\+ssh|ssh\\+git|git|file)://([^-\\s].*)");

  /// Matches `user@host:path`. It rejects `::`, because git runs a program for an address like
  /// `ext::`.
  private static final Pattern SCP_LIKE =
      Pattern.compile("(?:\\w[\\w.+-]*@)?(\\w[\\w.-]*):(?!:|//)/?(.+)");

  /// Matches the user, host and port. The port may contain `*`, so that address patterns can be
  /// parsed too.
  private static final Pattern AUTHORITY =
      Pattern.compile(
          "(?:[^\\[\\]\\\\]*@)?(\\[[\\p{XDigit}:.]+]|(?!-)[^\\[\\]\\\\@:%\\s]+)(?::([\\d*]*))?");

  /// Parses an address. Returns empty for a plain path, or if the host is missing or ambiguous.
  public static Optional<RemoteUrl> parse(String address) {
    Matcher url = URL.matcher(address);
    if (!url.matches()) {
      Matcher scp = SCP_LIKE.matcher(address);
      return scp.matches() && !hidesHost(scp.group(2))
          ? Optional.of(new RemoteUrl("ssh", scp.group(1), "", "/" + scp.group(2), address))
          : Optional.empty();
    }
    String scheme = url.group(1).toLowerCase(Locale.ROOT);
    boolean isHttp = scheme.startsWith("http");
    // Only HTTP addresses have a query. git decodes any other address before splitting it.
    String rest = isHttp ? url.group(2).split("[?#]", 2)[0] : decode(url.group(2));
    String server = rest.split("/", 2)[0];
    String path = rest.substring(server.length());
    if (!isHttp && hidesHost(path)) {
      return Optional.empty();
    } else if (scheme.equals("file")) {
      return server.contains("[")
          ? Optional.empty()
          : Optional.of(new RemoteUrl(scheme, server, "", path, address));
    }
    Matcher authority = AUTHORITY.matcher(server);
    if (!authority.matches()) {
      return Optional.empty();
    }
    // Over HTTP the user name may itself be a token, so it is removed. ssh needs the user name.
    String shown =
        isHttp
            ? url.group(2).substring(server.lastIndexOf('@') + 1)
            : url.group(2).replaceFirst("^([^/:@]*):[^/]*@", "$1@");
    return Optional.of(
        new RemoteUrl(
            scheme,
            authority.group(1),
            requireNonNullElse(authority.group(2), ""),
            path,
            url.group(1) + "://" + shown));
  }

  /// Decodes `%` escapes as git does. A `+`, and a `%` that starts no escape, are left unchanged.
  public static String decode(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  public boolean isHttp() {
    return scheme.startsWith("http");
  }

  /// Whether this is a `file://` address, for which git uses the local path and ignores the host.
  public boolean isFile() {
    return scheme.equals("file");
  }

  public String hostAndPort() {
    return port.isEmpty() ? host : host + ":" + port;
  }

  /// Returns the path without its leading slash, and without a trailing `.git` or slashes.
  public String repository() {
    return path.replaceFirst("(\\.git)?/*$", "").replaceFirst("^/", "");
  }

  /// Whether the path contains `@[`. git would read the bracketed text as the host, even inside the
  /// path.
  private static boolean hidesHost(String path) {
    return path.contains("@[");
  }
}
