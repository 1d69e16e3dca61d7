package dev.lok.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TextChunks;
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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// An HTTP client that follows the proxy variables, and sends no credentials to another host after
/// a redirect.
///
/// One instance reuses its connections, and never repeats a POST that a server may act on. It
/// blocks on a socket, so call it on a virtual thread: there an interrupt ends the exchange.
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
  private static final int LARGE_BODY = 4 << 20;
  private static final int CONNECT_MILLIS = 15_000;
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  static {
    // The JDK would send a prompt again by itself, which may be paid for twice.
    System.setProperty("sun.net.http.retryPost", "false");
    // It would keep only five idle connections to a server, fewer than lok's calls at once.
    System.setProperty("http.maxConnections", "1024");
    // It would also refuse to give a proxy its password.
    System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
  }

  private final Environment environment;
  private final Proxies proxies;
  private final Certificates certificates;

  /// The origins that have accepted a request, so that Java may have kept a connection to them.
  private final Set<String> acceptingOrigins = ConcurrentHashMap.newKeySet();

  public Http(Environment environment) {
    this.environment = environment;
    proxies = new Proxies(environment);
    certificates = new Certificates(environment);
  }

  /// Sends a POST with the body, or a GET if there is none. `credentials` go to the first origin
  /// only.
  public Response send(
      URI first,
      Map<String, String> headers,
      Map<String, String> credentials,
      @Nullable String body)
      throws IOException {
    URI url = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      var all = new LinkedHashMap<>(headers);
      if (origin(url).equals(origin(first))) {
        basic(first).ifPresent(value -> all.put("Authorization", value));
        all.putAll(credentials);
      }
      Response response = exchange(url, all, body);
      String location = response.header().apply("Location");
      if (response.status() / 100 != 3 || location.isEmpty()) {
        return response;
      }
      response.body().close();
      url = follow(url, location);
    }
    throw redirectFailure("the server redirects too many times");
  }

  /// Where a URL points, without its password, path or query.
  public static String origin(URI url) {
    return url.getScheme() + "://" + Authority.of(url);
  }

  public static boolean isLoopback(URI url) {
    return LOOPBACK.matcher(Authority.of(url).host()).matches();
  }

  /// The header's value for the user and password in a URL.
  static Optional<String> basic(URI url) {
    return Optional.ofNullable(Authority.of(url).userInfo())
        .map(user -> "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
  }

  private Response exchange(URI url, Map<String, String> headers, @Nullable String body)
      throws IOException {
    // Java tests that a kept connection is still open only for a post in its streaming mode. That
    // mode loses the text of a 401, so it is used only where there may be such a connection,
    // or for a large body, which Java would otherwise copy into a buffer.
    boolean streamsBody =
        body != null && (acceptingOrigins.contains(origin(url)) || body.length() > LARGE_BODY);
    HttpURLConnection connection = transmit(url, headers, body, streamsBody);
    int status = connection.getResponseCode();
    if (status < 0) {
      connection.disconnect();
      throw new IOException("the answer was not HTTP");
    }
    if (status == HttpURLConnection.HTTP_PROXY_AUTH) {
      connection.disconnect();
      throw proxies.refusal(url, status);
    }
    if (status != HttpURLConnection.HTTP_UNAUTHORIZED) {
      acceptingOrigins.add(origin(url));
    } else {
      acceptingOrigins.remove(origin(url));
      if (streamsBody) {
        // The server did no work for the refused request. Asking again gets its reason.
        connection = transmit(url, headers, body, false);
        status = connection.getResponseCode();
      }
    }
    return response(url, connection, status);
  }

  private HttpURLConnection transmit(
      URI url, Map<String, String> headers, @Nullable String body, boolean streamsBody)
      throws IOException {
    HttpURLConnection connection = proxies.open(url);
    if (url.getScheme().equalsIgnoreCase("https")) {
      certificates.applyTo(connection);
    }
    connection.setRequestProperty("User-Agent", "lok");
    headers.forEach(connection::setRequestProperty);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(CONNECT_MILLIS);
    if (body != null) {
      connection.setRequestMethod("POST");
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/json");
      if (streamsBody) {
        long length = 0;
        for (String chunk : TextChunks.of(body)) {
          length += chunk.getBytes(UTF_8).length;
        }
        connection.setFixedLengthStreamingMode(length);
      }
    }
    try {
      proxies.connect(url, connection);
    } catch (SocketException | SocketTimeoutException e) {
      throw new ConnectException(e.getMessage());
    }
    if (body != null) {
      try (OutputStream out = connection.getOutputStream()) {
        for (String chunk : TextChunks.of(body)) {
          out.write(chunk.getBytes(UTF_8));
        }
      }
    }
    return connection;
  }

  private Response response(URI url, HttpURLConnection connection, int status) throws IOException {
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

  /// Reads how long the server asks lok to wait. Servers give milliseconds, seconds or a date.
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
      if (Authority.find(to).isPresent()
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
