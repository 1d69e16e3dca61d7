package dev.lok.backend.http;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The error that a server sent, taken out of whichever of the usual JSON shapes it came in.
record ServerError(Json error) {
  /// The codes of OpenAI and Anthropic for money that has run out.
  private static final Pattern SPENT =
      Pattern.compile(
          "insufficient_quota|credit_balance_exhausted|billing_.*|.*_(spend|usage)_limit_.*");

  private static final Pattern WAIT =
      Pattern.compile("(?i)(?:retry|try again) in (\\d{1,9}(?:\\.\\d+)?) ?(ms|s|seconds?)\\b");

  /// Reads the body of a response that has an error status.
  static ServerError of(Json body) {
    return in(body).orElseGet(() -> new ServerError(body));
  }

  /// Finds an error in a document of a stream. The result is empty for an ordinary piece of an
  /// answer.
  static Optional<ServerError> in(Json document) {
    boolean isError =
        document.get("object").string().equals("error")
            || document.get("type").string().equals("error");
    // Gemini puts its error in a list, and OpenRouter may put one in the choice.
    return first(
            document.get("error"),
            document.get(0).get("error"),
            document.get("choices").get(0).get("error"),
            isError ? document : Json.NULL)
        .map(ServerError::new);
  }

  /// The server's own words, then those of the provider behind a router.
  String message() {
    Json raw = error.get("metadata").get("raw");
    if (raw.isNull()) {
      return words();
    }
    String provider = error.get("metadata").get("provider_name").string();
    return words()
        + ": "
        + (provider.isEmpty() ? "" : provider + " says: ")
        + of(JsonText.parse(raw.string()).orElse(raw)).words();
  }

  /// The field of the request that the error is about, or nothing.
  String parameter() {
    return error.get("param").string();
  }

  /// The status that an error gives as its code, as a number or as text.
  @Nullable Long status() {
    String code = error.get("code").display();
    return code.matches("[45]\\d\\d") ? Long.valueOf(code) : null;
  }

  String type() {
    return error.get("type").string();
  }

  /// Whether credit, a spending limit or a day's quota is used up.
  boolean isSpent() {
    return Stream.of(error.get("code"), error.get("type"), error.get("details").get("error_code"))
            .anyMatch(code -> SPENT.matcher(code.string()).matches())
        || violatesQuota("PerDay");
  }

  boolean isPerMinute() {
    return violatesQuota("PerMinute");
  }

  /// The wait that the body asks for. Gemini names it twice, and rounds one of the two down.
  Optional<Duration> retryAfter() {
    return Stream.concat(
            Stream.of(message()),
            details().map(detail -> "retry in " + detail.get("retryDelay").string()))
        .map(WAIT::matcher)
        .filter(Matcher::find)
        .map(
            wait ->
                Double.parseDouble(wait.group(1))
                    * (wait.group(2).equalsIgnoreCase("ms") ? 1 : 1000))
        .max(Double::compare)
        .map(millis -> Duration.ofMillis(Math.round(millis)));
  }

  private boolean violatesQuota(String period) {
    return details()
        .flatMap(detail -> detail.get("violations").items().stream())
        .anyMatch(violation -> violation.get("quotaId").string().contains(period));
  }

  private Stream<Json> details() {
    return error.get("details").items().stream();
  }

  private String words() {
    return first(error.get("message"), error.get("detail")).orElse(error).display();
  }

  private static Optional<Json> first(Json... candidates) {
    return Stream.of(candidates).filter(candidate -> !candidate.isNull()).findFirst();
  }
}
