package dev.lok.backend;

import dev.lok.config.Kind;
import dev.lok.diagnostic.Words;
import dev.lok.http.Http;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/// Says what an error from one server, or a broken connection to it, means for a call.
record HttpFailures(Kind kind, URI base) {
  /// Carries a [Failure] out of the middle of an exchange.
  static final class FailedException extends IOException {
    private final Failure failure;

    FailedException(Failure failure) {
      super(failure.cause());
      this.failure = failure;
    }

    Failure failure() {
      return failure;
    }
  }

  Failure ofStatus(Http.Response response, String body) {
    int status = response.status();
    Json document = JsonText.parse(body).orElse(Json.of(Words.glimpse(body, 300)));
    Duration wait = response.retryAfter();
    String cause =
        "HTTP "
            + status
            + ": "
            + message(document)
            + (wait == null ? "" : " (asked to wait " + Words.duration(wait) + ")");
    Failure failure = Failure.classify((long) status, cause).withRetryAfter(wait);
    // Anthropic's rate limits all say when they end. Its spend cap does not.
    boolean capped = status == 429 && wait == null && kind == Kind.ANTHROPIC;
    if (capped || document.get("error").get("code").string().equals("insufficient_quota")) {
      return failure.as(Failure.Kind.QUOTA);
    }
    return status == 404 && kind == Kind.OLLAMA
        ? failure.withHelp(
            "`ollama list` shows the installed models, and `ollama pull NAME` gets another")
        : failure;
  }

  /// An error after the 200 has no status, and is mostly the server's own trouble.
  static Failure inStream(Json document) {
    Json error = document.get("error");
    Failure failure = Failure.classify(error.get("code").integer(), message(document));
    boolean ourFault =
        failure.status() != 0 || error.get("type").string().equals("invalid_request_error");
    return failure.kind() == Failure.Kind.FATAL && !ourFault
        ? failure.as(Failure.Kind.TRANSIENT)
        : failure;
  }

  /// An interrupt also breaks a connection, and is then thrown as what it is.
  Failure ofException(IOException e) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    String server = Http.origin(base);
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnknownHostException) {
        return Failure.fatal(
            "cannot find the host of " + server + ", or of its proxy",
            "check the address and your network");
      }
    }
    return switch (e) {
      case FailedException failed -> failed.failure;
      case Frames.TooLongException _ -> Failure.tooLong();
      case SSLException _ ->
          Failure.fatal(
              "no secure connection to " + server + ": " + e.getMessage(),
              "check the address, and that Java trusts the server's certificate");
      case ConnectException _ ->
          Failure.of(Failure.Kind.TRANSIENT, "cannot connect to " + server)
              .withHelp(
                  kind == Kind.OLLAMA
                      ? "start it with `ollama serve`, or correct its address"
                      : "check that the server runs, and its address");
      default ->
          Failure.of(
              Failure.Kind.TRANSIENT, "the connection to " + server + " broke: " + e.getMessage());
    };
  }

  private static String message(Json document) {
    return Stream.of(
            document.get("error").get("message"), document.get("error"), document.get("message"))
        .filter(part -> !part.isNull())
        .findFirst()
        .orElse(document)
        .display();
  }
}
