package dev.lok.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.process.Environment;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// An HTTP client that minds the proxy variables, and keeps credentials from other hosts.
public final class Http {
  /// A response whose body is still to be read.
  ///
  /// @param retryAfter how long the server asks lok to wait
  /// @param header gives a header's value by its name, or nothing if it is absent
  public record Response(
      int status, @Nullable Duration retryAfter, UnaryOperator<String> header, InputStream body) {}

  private static final int MOST_REDIRECTS = 5;

  private final Environment environment;
  private @Nullable HttpClient client;

  public Http(Environment environment) {
    this.environment = environment;
  }

  /// Posts the body, or gets if there is none. `credentials` go to the first origin only.
  public Response send(
      URI first,
      Map<String, String> headers,
      Map<String, String> credentials,
      @Nullable String body)
      throws IOException, InterruptedException {
    URI url = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      // Over plain HTTP the default would ask for an upgrade, which local servers choke on.
      var request =
          HttpRequest.newBuilder(url)
              .version(
                  url.getScheme().equals("https")
                      ? HttpClient.Version.HTTP_2
                      : HttpClient.Version.HTTP_1_1);
      request.header("User-Agent", "lok");
      if (body != null) {
        request
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body));
      }
      headers.forEach(request::header);
      if (origin(url).equals(origin(first))) {
        basic(first).ifPresent(value -> request.header("Authorization", value));
        credentials.forEach(request::setHeader);
      }
      new Proxies(environment)
          .of(url)
          .flatMap(Http::basic)
          .ifPresent(value -> request.header("Proxy-Authorization", value));
      HttpResponse<InputStream> response = exchange(request.build());
      Optional<String> location = response.headers().firstValue("Location");
      if (response.statusCode() / 100 != 3 || location.isEmpty()) {
        return new Response(
            response.statusCode(),
            retryAfter(response.headers()),
            name -> String.join(", ", response.headers().allValues(name)),
            response.body());
      }
      response.body().close();
      url = follow(url, location.get());
    }
    throw redirectFailure("the server redirects in a circle");
  }

  /// Where a URL points, without its password, path or query.
  public static String origin(URI url) {
    return url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }

  /// Servers give milliseconds, seconds or a date.
  private @Nullable Duration retryAfter(HttpHeaders headers) {
    String millis = headers.firstValue("retry-after-ms").orElse("").strip();
    String value = headers.firstValue("retry-after").orElse("").strip();
    String number = "\\d{1,12}(\\.\\d+)?";
    if (millis.matches(number) || value.matches(number)) {
      return Duration.ofMillis(
          (long)
              (millis.matches(number)
                  ? Double.parseDouble(millis)
                  : Double.parseDouble(value) * 1000));
    }
    try {
      return Duration.between(
          environment.clock().instant(),
          ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME));
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  public static boolean isLoopback(URI url) {
    return String.valueOf(url.getHost()).matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");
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

  private HttpResponse<InputStream> exchange(HttpRequest request)
      throws IOException, InterruptedException {
    try {
      return client().send(request, HttpResponse.BodyHandlers.ofInputStream());
    } catch (HttpTimeoutException e) {
      throw new ConnectException("the connection timed out");
    }
  }

  private static DiagnosticException redirectFailure(String message) {
    return Diagnostic.error(message).help("give lok the final address").failure();
  }

  private static Optional<String> basic(URI url) {
    return Optional.ofNullable(url.getUserInfo())
        .map(user -> "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
  }

  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .proxy(new Proxies(environment))
              .connectTimeout(Duration.ofSeconds(15))
              .build();
    }
    return client;
  }
}
