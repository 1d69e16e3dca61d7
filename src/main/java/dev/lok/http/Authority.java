package dev.lok.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The user, host and port of a URL. `URI` gives none of them if the host holds an underscore.
///
/// @param userInfo `user:password`, decoded
/// @param port -1 if the URL names none
public record Authority(@Nullable String userInfo, String host, int port) {
  private static final Pattern PARTS =
      Pattern.compile("(?:([^@]*)@)?(\\w[\\w-]*(?:\\.\\w[\\w-]*)*\\.?)(?::(\\d{1,5})?)?");

  /// Reads a URL's authority. The result is empty if the URL names no server that lok could connect
  /// to.
  public static Optional<Authority> find(URI url) {
    return read(url).filter(authority -> authority.port <= 65_535);
  }

  /// Reads a URL that must name a server. The exception's reason says what is wrong with it.
  public static URI parse(String address) throws URISyntaxException {
    var url = new URI(address);
    if (find(url).isEmpty()) {
      boolean hasHost = url.parseServerAuthority().getHost() != null;
      throw new URISyntaxException(address, hasHost ? "the port is too high" : "it has no host");
    }
    return url;
  }

  /// Reads the authority of a URL that [#find] has accepted.
  public static Authority of(URI url) {
    return read(url).orElseThrow(() -> new IllegalArgumentException("the address has no host"));
  }

  private static Optional<Authority> read(URI url) {
    if (url.getHost() != null) {
      return Optional.of(new Authority(url.getUserInfo(), url.getHost(), url.getPort()));
    }
    String written = url.getRawAuthority();
    Matcher parts = PARTS.matcher(written == null ? "" : written);
    if (!parts.matches() || !parts.group(2).contains("_")) {
      return Optional.empty();
    }
    String user = parts.group(1);
    return Optional.of(
        new Authority(
            user == null ? null : URLDecoder.decode(user.replace("+", "%2B"), UTF_8),
            parts.group(2),
            parts.group(3) == null ? -1 : Integer.parseInt(parts.group(3))));
  }

  /// The host and the port, without the password.
  @Override
  public String toString() {
    return host + (port < 0 ? "" : ":" + port);
  }
}
