package dev.lok.http;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.TaskScope;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads a JSON API, page by page.
///
/// @param credentials headers for the first address's own server
public record JsonPages(Http http, Map<String, String> credentials) {
  private static final Duration LIMIT = Duration.ofSeconds(30);
  private static final int MOST_BYTES = 32 * TextFiles.MIB;
  private static final Pattern NEXT = Pattern.compile("<([^>]*)>\\s*;\\s*rel=\"?next\"?");

  /// One page. `url` is its address after any redirects, and `next` is the address of the next
  /// page.
  public record Page(URI url, Json body, @Nullable URI next) {}

  /// A response with any status. Its body is JSON null if it could not be parsed.
  ///
  /// @param requestsLeft what remains of the server's rate limit, or the largest number if it names
  ///   none
  public record Reply(int status, Page page, long requestsLeft) {
    public Json body() {
      return page.body();
    }
  }

  /// Gets a page, or nothing if the server has no JSON there. Throws a `DiagnosticException` if the
  /// request fails.
  public Optional<Page> get(URI url) throws InterruptedException {
    Reply reply = ask(url);
    requireAnswer(url, reply.status(), reply.body().get("message").string());
    return Optional.of(reply.page()).filter(page -> reply.status() == 200 && !page.body().isNull());
  }

  /// Gets a response. Throws a `DiagnosticException` only if the server gives no answer, or is at
  /// its rate limit.
  public Reply ask(URI url) throws InterruptedException {
    return TaskScope.within(LIMIT, () -> exchange(url))
        .orElseThrow(
            () ->
                failure(
                    url,
                    "gave no answer within " + MessageText.duration(LIMIT),
                    "try again later"));
  }

  private Reply exchange(URI url) throws InterruptedException {
    try {
      Http.Response response =
          http.send(url, Map.of("Accept", "application/json"), credentials, null);
      try (InputStream in = response.body()) {
        Json body =
            JsonText.parse(TextFiles.decode(in.readNBytes(MOST_BYTES), "", _ -> {}))
                .orElse(Json.NULL);
        requireRoom(url, response);
        Matcher next = NEXT.matcher(response.header().apply("link"));
        // Only the query of the next link is used, so that the token goes to no other server.
        URI following =
            next.find()
                ? URI.create(
                    url.toString().replaceFirst("\\?.*", "")
                        + "?"
                        + URI.create(next.group(1)).getRawQuery())
                : null;
        String left = response.header().apply("x-ratelimit-remaining");
        return new Reply(
            response.status(),
            new Page(response.url(), body, following),
            left.matches("\\d{1,18}") ? Long.parseLong(left) : Long.MAX_VALUE);
      }
    } catch (IOException | IllegalArgumentException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      throw failure(
          url,
          e instanceof ConnectException ? "cannot be reached" : "cannot be read: " + e.getMessage(),
          "check the address and your network");
    }
  }

  private static void requireRoom(URI url, Http.Response response) {
    int status = response.status();
    String reset = response.header().apply("x-ratelimit-reset");
    if (status == 429
        || (status == 403
            && (response.retryAfter() != null
                || response.header().apply("x-ratelimit-remaining").equals("0")))) {
      throw failure(
          url,
          "has reached its rate limit"
              + (response.retryAfter() != null
                  ? ", for " + MessageText.duration(response.retryAfter())
                  : reset.matches("\\d{1,11}")
                      ? ", until " + Instant.ofEpochSecond(Long.parseLong(reset))
                      : ""),
          "wait, or name a token's variable in the hub's `token_env`");
    }
  }

  private static void requireAnswer(URI url, int status, String message) {
    if (status != 200 && status != 404) {
      throw failure(
          url,
          "answered HTTP "
              + status
              + (message.isEmpty() ? "" : ": " + MessageText.glimpse(message, 200)),
          status == 401 || status == 403
              ? "name a token's variable in the hub's `token_env`"
              : "try again later");
    }
  }

  private static DiagnosticException failure(URI url, String what, String help) {
    return Diagnostic.error(Http.origin(url) + " " + what).help(help).failure();
  }
}
