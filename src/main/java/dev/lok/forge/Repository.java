package dev.lok.forge;

import dev.lok.git.RemoteUrl;
import java.util.Optional;

/// A repository on a server, identified by its web address.
///
/// @param host the host, with its port if an HTTP address gave one
record Repository(String scheme, String host, String path) {
  /// Returns empty if the address does not name a repository on a server.
  static Optional<Repository> at(String address) {
    return RemoteUrl.parse(address)
        .filter(url -> !url.isFile() && !url.repository().isEmpty())
        .map(Repository::of);
  }

  private static Repository of(RemoteUrl url) {
    if (url.isHttp()) {
      return new Repository(url.scheme(), url.hostAndPort(), url.repository());
    }
    // Drop the port of any other protocol, because a browser cannot use it.
    return url.host().equals("ssh.dev.azure.com")
        ? new Repository(
            "https",
            "dev.azure.com",
            url.repository().replaceFirst("^v3/([^/]+/[^/]+)/", "$1/_git/"))
        : new Repository("https", url.host(), url.repository());
  }

  String page() {
    return scheme + "://" + host + "/" + path;
  }
}
