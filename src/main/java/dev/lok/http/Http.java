package dev.lok.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.process.Environment;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// An HTTP client that minds the proxy variables, and keeps credentials from other hosts.
///
/// It blocks on a socket, so call it on a virtual thread: there an interrupt ends the exchange.
public final class Http {
  /// A response whose body is still to be read.
  ///
  /// @param url where it came from, after any redirects
  /// @param retryAfter how long the server asks lok to wait
  /// @param header gives a header's value by its name, or nothing if it is absent
  public record Response(
      URI url,
      int status,
      @Nullable Duration retryAfter,
      UnaryOperator<String> header,
      InputStream body) {}

  private static final int MOST_REDIRECTS = 5;
  private static final int CONNECT_MILLIS = 15_000;
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  static {
    // The JDK would send a prompt again by itself, which may be paid for twice.
    System.setProperty("sun.net.http.retryPost", "false");
    // Without that second try, a kept connection that has gone stale would fail a call.
    System.setProperty("http.keepAlive", "false");
    // It would also refuse to give a proxy its password.
    System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
  }

  private final Environment environment;

  public Http(Environment environment) {
    this.environment = environment;
  }

  /// Posts the body, or gets if there is none. `credentials` go to the first origin only.
  public Response send(
      URI first,
      Map<String, String> headers,
      Map<String, String> credentials,
      @Nullable String body)
      throws IOException {
    URI url = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      HttpURLConnection connection = new Proxies(environment).open(url);
      connection.setRequestProperty("User-Agent", "lok");
      headers.forEach(connection::setRequestProperty);
      if (origin(url).equals(origin(first))) {
        basic(first).ifPresent(value -> connection.setRequestProperty("Authorization", value));
        credentials.forEach(connection::setRequestProperty);
      }
      Response response = exchange(url, connection, body);
      String location = response.header().apply("Location");
      if (response.status() / 100 != 3 || location.isEmpty()) {
        return response;
      }
      response.body().close();
      url = follow(url, location);
    }
    throw redirectFailure("the server redirects in a circle");
  }

  /// Where a URL points, without its password, path or query.
  public static String origin(URI url) {
    return url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }

  public static boolean isLoopback(URI url) {
    return LOOPBACK.matcher(String.valueOf(url.getHost())).matches();
  }

  /// The header's value for the user and password in a URL.
  static Optional<String> basic(URI url) {
    return Optional.ofNullable(url.getUserInfo())
        .map(user -> "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
  }

  private Response exchange(URI url, HttpURLConnection connection, @Nullable String body)
      throws IOException {
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(CONNECT_MILLIS);
    if (body != null) {
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/json");
    }
    try {
      connection.connect();
    } catch (SocketException | SocketTimeoutException e) {
      throw new ConnectException(e.getMessage());
    }
    if (body != null) {
      try (OutputStream out = connection.getOutputStream()) {
        out.write(body.getBytes(UTF_8));
      }
    }
    int status = connection.getResponseCode();
    if (status < 0) {
      connection.disconnect();
      throw new IOException("the answer was not HTTP");
    }
    InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream();
    UnaryOperator<String> header = name -> header(connection, name);
    return new Response(
        url, status, retryAfter(header), header, in == null ? InputStream.nullInputStream() : in);
  }

  private static String header(HttpURLConnection connection, String name) {
    var values = new StringJoiner(", ");
    for (int i = 0; connection.getHeaderField(i) != null; i++) {
      if (name.equalsIgnoreCase(connection.getHeaderFieldKey(i))) {
        values.add(connection.getHeaderField(i));
      }
    }
    return values.toString();
  }

  /// Servers give milliseconds, seconds or a date.
  private @Nullable Duration retryAfter(UnaryOperator<String> header) {
    String millis = header.apply("retry-after-ms").strip();
    String value = header.apply("retry-after").strip();
    if (millis.isEmpty() && value.isEmpty()) {
      return null;
    }
    String number = "\\d{1,12}(\\.\\d+)?";
    if (millis.matches(number) || value.matches(number)) {
      return Duration.ofMillis(
          (long)
              (millis.matches(number)
                  ? Double.parseDouble(millis)
                  : Double.parseDouble(value) * 1000));
    }
    try {
      Duration left =
          Duration.between(
              environment.clock().instant(),
              ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME));
      return left.isNegative() ? Duration.ZERO : left;
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  private static URI follow(URI from, String location) {
    try {
      URI to = from.resolve(new URI(location));
      if (to.getHost() != null
          && ("https".equals(to.getScheme()) || from.getScheme().equals(to.getScheme()))) {
        return to;
      }
    } catch (URISyntaxException e) {
      // Reported below.
    }
    throw redirectFailure("the server redirects to an address that is malformed or less secure");
  }

  private static DiagnosticException redirectFailure(String message) {
    return Diagnostic.error(message).help("give lok the final address").failure();
  }
}
