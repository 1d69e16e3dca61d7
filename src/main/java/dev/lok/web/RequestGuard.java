package dev.lok.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/// Decides which requests come from the user's own page.
///
/// The token is in the path, because a browser would send a cookie to every port of this machine.
final class RequestGuard {
  private final String host;
  private final String token = randomToken();
  private final String singleUseToken = randomToken();
  private final AtomicBoolean singleUseTokenSpent = new AtomicBoolean();

  RequestGuard(int port) {
    // A browser leaves the default port out of `Host` and `Origin`.
    host = port == 80 ? "127.0.0.1" : "127.0.0.1:" + port;
  }

  String origin() {
    return "http://" + host;
  }

  /// Returns the path below which every view lies.
  String root() {
    return "/" + token + "/";
  }

  /// Returns a path that leads to the root, once.
  String singleUsePath() {
    return "/" + singleUseToken + "/";
  }

  /// Whether `Host` and `Origin` are the page's own. Another site can point its name at loopback,
  /// but its requests still carry that name.
  boolean isOwnSite(Headers headers) {
    List<String> origins = headers.get("Origin");
    return List.of(host).equals(headers.get("Host"))
        && (origins == null || origins.equals(List.of(origin())));
  }

  boolean isToken(String text) {
    return matches(token, text);
  }

  boolean spendsSingleUseToken(String text) {
    return matches(singleUseToken, text) && !singleUseTokenSpent.getAndSet(true);
  }

  private static boolean matches(String secret, String text) {
    return MessageDigest.isEqual(secret.getBytes(UTF_8), text.getBytes(UTF_8));
  }

  private static String randomToken() {
    byte[] bytes = new byte[16];
    new SecureRandom().nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
