package dev.lok.forge;

import static java.util.Objects.requireNonNullElse;

import dev.lok.git.Git;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// A repository on a server, as its web pages name it.
///
/// @param host with its port, if an HTTP address gave one
record Repository(String scheme, String host, String path) {
  /// An HTTP address, or else any other that git takes, whose port is of no use to a browser.
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?:(?<scheme>https?)://(?:[^/@]*@)?(?<webHost>[^/]+)/"
              + "|(?:[\\w+]+://)?(?:[^/@]*@)?(?<host>[^/:]+)(?::\\d+/|[:/]))"
              + "(?<path>.+?)(?:\\.git)?/*");

  /// Nothing if the address names no server.
  static Optional<Repository> at(String url) {
    Matcher address = ADDRESS.matcher(url);
    if (Git.isOnThisMachine(url) || !address.matches()) {
      return Optional.empty();
    }
    String scheme = requireNonNullElse(address.group("scheme"), "https");
    String host =
        requireNonNullElse(address.group("webHost"), String.valueOf(address.group("host")));
    String path = address.group("path");
    return Optional.of(
        host.equals("ssh.dev.azure.com")
            ? new Repository(
                scheme, "dev.azure.com", path.replaceFirst("^v3/([^/]+/[^/]+)/", "$1/_git/"))
            : new Repository(scheme, host, path));
  }

  String page() {
    return scheme + "://" + host + "/" + path;
  }
}
