package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The address of a repository, split where git splits it. Whatever decides by a host or a path
/// takes it from here, so that it cannot differ from the place that git then contacts.
///
/// @param scheme in lower case; `ssh` for `user@host:path`
/// @param port empty if there is none
/// @param path empty, or starting with `/`. Only that of an HTTP address keeps its `%` escapes
/// @param withoutCredentials the address as it was written, but for a password or a token
public record RemoteUrl(
    String scheme, String host, String port, String path, String withoutCredentials) {
  private static final Pattern URL =
      Pattern.compile("(?i)(https?|ssh|git\\+ssh|ssh\\+git|git|file)://([^-\\s].*)");

  /// The host ends at the first colon. With `::`, as in `ext::`, git would run a program.
  private static final Pattern SCP_LIKE =
      Pattern.compile("(?:\\w[\\w.+-]*@)?(\\w[\\w.-]*):(?!:|//)/?(.+)");

  /// A port may hold `*`, so that a pattern of addresses can be read too.
  private static final Pattern AUTHORITY =
      Pattern.compile(
          "(?:[^\\[\\]\\\\]*@)?(\\[[\\p{XDigit}:.]+]|(?!-)[^\\[\\]\\\\@:%\\s]+)(?::([\\d*]*))?");

  /// Nothing for a plain path, and for an address whose host is missing or open to doubt.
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
    // Only HTTP has a query. git decodes any other address before it splits it.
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
    // Over HTTP a token may stand in the place of the user. ssh needs the user's name.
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

  /// Undoes `%` escapes as git does: `+`, and a `%` that starts no escape, stay as they are.
  public static String decode(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  public boolean isHttp() {
    return scheme.startsWith("http");
  }

  /// git then takes the path on this machine, whatever the host.
  public boolean isFile() {
    return scheme.equals("file");
  }

  public String hostAndPort() {
    return port.isEmpty() ? host : host + ":" + port;
  }

  /// The path without its first slash, and without `.git` or slashes at its end.
  public String repository() {
    return path.replaceFirst("(\\.git)?/*$", "").replaceFirst("^/", "");
  }

  /// git takes brackets after an `@` for the host, even this far into an address.
  private static boolean hidesHost(String path) {
    return path.contains("@[");
  }
}
