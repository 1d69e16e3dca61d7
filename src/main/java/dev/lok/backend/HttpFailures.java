package dev.lok.backend;

import dev.lok.config.Kind;
import dev.lok.diagnostic.Words;
import dev.lok.http.Http;
import dev.lok.http.ProxyRefusedException;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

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
    var error = ServerError.of(JsonText.parse(body).orElse(Json.of(Words.glimpse(body, 300))));
    Failure failure =
        classify((long) status, "HTTP " + status + ": ", error, response.retryAfter());
    if (kind == Kind.OLLAMA && OllamaApi.OVERFLOW.matcher(failure.cause()).find()) {
      return failure.withHelp("send less, or use a model with a longer context");
    }
    return status == 404 && kind == Kind.OLLAMA
        ? failure.withHelp(
            "`ollama list` shows the installed models, and `ollama pull NAME` gets another")
        : failure;
  }

  /// An error after the 200 has no status, and is mostly the server's own trouble.
  static Failure inStream(ServerError error) {
    Failure failure = classify(error.status(), "", error, null);
    if (failure.status() == 0 && error.type().equals("rate_limit_error") && !error.isSpent()) {
      return failure.as(Failure.Kind.RATE_LIMIT);
    }
    boolean ourFault = failure.status() != 0 || error.type().equals("invalid_request_error");
    return failure.kind() == Failure.Kind.FATAL && !ourFault
        ? failure.as(Failure.Kind.TRANSIENT)
        : failure;
  }

  /// A 429 means either "slow down" or "pay up". Codes tell them apart better than the wording,
  /// which is the same for Gemini's limit per minute and for OpenAI's spent credit.
  private static Failure classify(
      @Nullable Long status, String prefix, ServerError error, @Nullable Duration header) {
    Duration wait = header != null ? header : error.retryAfter().orElse(null);
    String message = error.message();
    String cause =
        prefix
            + message
            + (message.contains(error.parameter()) ? "" : " (about `" + error.parameter() + "`)")
            + (wait == null ? "" : " (asked to wait " + Words.duration(wait) + ")");
    Failure failure = Failure.classify(status, cause).withRetryAfter(wait);
    if (error.isSpent()) {
      return failure.as(Failure.Kind.QUOTA);
    }
    return failure.status() == 429 && (wait != null || error.isPerMinute())
        ? failure.as(Failure.Kind.RATE_LIMIT)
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
      case ProxyRefusedException refused ->
          refused.isAboutPassword()
              ? Failure.of(Failure.Kind.AUTH, String.valueOf(e.getMessage()))
                  .withHelp(
                      "write the proxy variable like http://USER:PASSWORD@proxy.example.com:3128")
              : Failure.fatal(
                  String.valueOf(e.getMessage()),
                  "ask for " + server + " to be allowed, or list it in no_proxy");
      case SSLException secure when !isDroppedLine(secure) ->
          Failure.fatal(
              "no secure connection to " + server + ": " + e.getMessage(),
              "check the address; if a private authority signed the certificate, name its file in SSL_CERT_FILE");
      case ConnectException _ ->
          Failure.of(Failure.Kind.TRANSIENT, "cannot connect to " + server)
              .withHelp(
                  kind == Kind.OLLAMA
                      ? "start it with `ollama serve`, or correct its address"
                      : "check that the server runs, and its address");
      case IOException _ when String.valueOf(e.getMessage()).startsWith("Wrong HTTPS hostname") ->
          Failure.fatal(
              "the certificate of " + server + " is for another name", "check the address");
      default ->
          Failure.of(
              Failure.Kind.TRANSIENT, "the connection to " + server + " broke: " + e.getMessage());
    };
  }

  /// Java reports a line that ends during the handshake as a fault of TLS.
  private static boolean isDroppedLine(SSLException e) {
    return e.getCause() instanceof EOFException
        || e.getCause() instanceof SocketException
        || String.valueOf(e.getMessage()).contains("terminated the handshake");
  }
}
