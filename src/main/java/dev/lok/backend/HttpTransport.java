package dev.lok.backend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.config.BackendSettings;
import dev.lok.config.Kind;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Secrets;
import dev.lok.diagnostic.Spelling;
import dev.lok.diagnostic.Words;
import dev.lok.files.TextFiles;
import dev.lok.http.Http;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Completion;
import dev.lok.process.Environment;
import dev.lok.process.Tasks;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/// Asks a model over HTTP, and streams its answer.
final class HttpTransport implements Transport {
  private static final Duration CHECK_TIMEOUT = Duration.ofSeconds(10);

  private final BackendSettings settings;
  private final URI base;
  private final Environment environment;
  private final Http http;
  private final Api api;
  private final Traffic traffic = new Traffic();
  private volatile @Nullable String chosenModel;

  /// Carries a [Failure] out of the middle of an exchange.
  private static final class FailedException extends IOException {
    private final Failure failure;

    FailedException(Failure failure) {
      super(failure.cause());
      this.failure = failure;
    }
  }

  HttpTransport(BackendSettings settings, URI base, Environment environment, Http http) {
    this.settings = settings;
    this.base = base;
    this.environment = environment;
    this.http = http;
    this.api = Api.of(settings.kind());
  }

  @Override
  public Reply send(Request request, Duration timeout, Progress progress)
      throws InterruptedException {
    try (Traffic.Turn turn = traffic.enter()) {
      // Only a near server may stay silent to the end: a gateway would take that for a dead line.
      boolean streams = !turn.isCrowded() || !Http.isLoopback(base);
      return Tasks.within(timeout, () -> exchange(request, streams, progress))
          .orElseGet(() -> Reply.failed(Failure.timedOut(timeout)));
    }
  }

  @Override
  public Readiness check() throws InterruptedException {
    return Tasks.within(CHECK_TIMEOUT, this::checkModels)
        .orElseGet(
            () ->
                broken(
                    Failure.timedOut(CHECK_TIMEOUT)
                        .withHelp("check the server at " + Http.origin(base))));
  }

  private Readiness checkModels() throws InterruptedException {
    try {
      List<String> models = models();
      String model = settings.model() == null ? choose(models) : settings.model();
      if (settings.kind() == Kind.OLLAMA
          && !model.endsWith("cloud")
          && !models.contains(model)
          && !models.contains(model + ":latest")) {
        return new Readiness(
            Readiness.State.BROKEN,
            "the model " + model + " is not installed",
            "ollama pull " + model);
      }
      return Readiness.ready(model + " at " + Http.origin(base));
    } catch (DiagnosticException e) {
      return new Readiness(Readiness.State.BROKEN, e.firstError().message(), e.firstError().help());
    } catch (IOException e) {
      Failure failure = explain(e);
      return failure.status() == 404 && settings.model() != null
          ? new Readiness(
              Readiness.State.UNCHECKED, Http.origin(base) + " answers, but lists no models", null)
          : broken(failure);
    }
  }

  private Readiness broken(Failure failure) {
    Failure explained = failure.explained(settings, new Secrets(List.of()));
    return new Readiness(Readiness.State.BROKEN, explained.cause(), explained.help());
  }

  private Reply exchange(Request request, boolean streams, Progress progress)
      throws InterruptedException {
    try {
      String model = request.model() != null ? request.model() : model();
      Json.Obj streamed = api.body(request, model, request.maxTokens());
      Json.Obj body = streams ? streamed : api.unstreamed(streamed);
      String path = api.chatPath(base.getRawPath());
      while (true) {
        progress.detail("POST " + Http.origin(base) + path + ", model " + model);
        try (InputStream response = open(path, JsonText.compact(body))) {
          return read(new Frames(response), request, progress);
        } catch (FailedException e) {
          boolean rejected = e.failure.status() == 400 || e.failure.status() == 422;
          body = api.without(body, e.failure.cause()).filter(_ -> rejected).orElseThrow(() -> e);
        }
      }
    } catch (IOException e) {
      return Reply.failed(explain(e));
    }
  }

  private Reply read(Frames frames, Request request, Progress progress)
      throws InterruptedException {
    var text = new StringBuilder();
    Usage usage = Usage.NONE;
    Failure failure = null;
    boolean whole = false;
    try {
      for (Json document = frames.next();
          document != null && !(whole && document.equals(Frames.DONE));
          document = frames.next()) {
        if (!document.get("error").isNull()) {
          return new Reply(text.toString(), usage, streamFailure(document));
        }
        Api.Piece piece = api.read(document);
        if (text.append(piece.text()).length() > Completion.MOST_OUTPUT_MIB * TextFiles.MIB) {
          return Reply.failed(Failure.tooLong());
        }
        if (!piece.text().isEmpty()) {
          progress.text(piece.text());
        }
        usage = usage.updatedBy(piece.usage());
        failure = failure == null ? piece.failure() : failure;
        whole |= piece.ends();
      }
    } catch (IOException e) {
      Failure broke = explain(e);
      if (!whole) {
        return new Reply(
            text.toString(),
            usage,
            broke.kind() == Failure.Kind.TRANSIENT ? Failure.unfinished() : broke);
      }
    }
    if (!whole && text.isEmpty() && frames.unread().startsWith("<")) {
      return Reply.failed(
          Failure.fatal(
              "the server answered with a web page", "set `command` to the base URL of the API"));
    }
    if (failure == null) {
      failure = whole ? api.checkPromptRead(request, usage) : Failure.unfinished();
    }
    return new Reply(text.toString(), usage, failure);
  }

  private String model() throws IOException, InterruptedException {
    String model = chosenModel;
    if (model == null) {
      model = choose(models());
      chosenModel = model;
    }
    return model;
  }

  /// Among a hosted API's many models, the choice and the bill are the user's.
  private String choose(List<String> models) throws FailedException {
    if (models.size() == 1 || (!models.isEmpty() && settings.kind() == Kind.OLLAMA)) {
      return models.getFirst();
    }
    throw new FailedException(
        settings.kind() == Kind.OLLAMA
            ? Failure.fatal("Ollama has no model installed", "get one with `ollama pull NAME`")
            : Failure.fatal(
                "no model is set",
                "pass --model, or set `model` under [backends."
                    + settings.name()
                    + "]; "
                    + Spelling.help("", models)));
  }

  private List<String> models() throws IOException, InterruptedException {
    try (InputStream response = open(api.modelsPath(base.getRawPath()), null)) {
      return api.models(requireNonNullElse(new Frames(response).next(), Json.NULL));
    }
  }

  private InputStream open(String path, @Nullable String body)
      throws IOException, InterruptedException {
    Optional<Failure> fault = Credentials.fault(settings, environment);
    if (fault.isPresent()) {
      throw new FailedException(fault.get());
    }
    URI url =
        URI.create(
            base.getScheme()
                + "://"
                + base.getRawAuthority()
                + path
                + (base.getRawQuery() == null ? "" : "?" + base.getRawQuery()));
    Map<String, String> credentials =
        Credentials.key(settings, environment).map(api::credentials).orElse(Map.of());
    Http.Response response = http.send(url, api.headers(), credentials, body);
    if (response.status() / 100 == 2) {
      return response.body();
    }
    try (InputStream error = response.body()) {
      throw new FailedException(
          statusFailure(response, new String(error.readNBytes(65_536), UTF_8)));
    }
  }

  private Failure statusFailure(Http.Response response, String body) {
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
    boolean capped = status == 429 && wait == null && settings.kind() == Kind.ANTHROPIC;
    if (capped || document.get("error").get("code").string().equals("insufficient_quota")) {
      return failure.as(Failure.Kind.QUOTA);
    }
    return status == 404 && settings.kind() == Kind.OLLAMA
        ? failure.withHelp(
            "`ollama list` shows the installed models, and `ollama pull NAME` gets another")
        : failure;
  }

  /// An error after the 200 has no status, and is mostly the server's own trouble.
  private static Failure streamFailure(Json document) {
    Json error = document.get("error");
    Failure failure = Failure.classify(error.get("code").integer(), message(document));
    boolean ourFault =
        failure.status() != 0 || error.get("type").string().equals("invalid_request_error");
    return failure.kind() == Failure.Kind.FATAL && !ourFault
        ? failure.as(Failure.Kind.TRANSIENT)
        : failure;
  }

  private static String message(Json document) {
    return Stream.of(
            document.get("error").get("message"), document.get("error"), document.get("message"))
        .filter(part -> !part.isNull())
        .findFirst()
        .orElse(document)
        .display();
  }

  private Failure explain(IOException e) throws InterruptedException {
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
                  settings.kind() == Kind.OLLAMA
                      ? "start it with `ollama serve`, or correct its address"
                      : "check that the server runs, and its address");
      default ->
          Failure.of(
              Failure.Kind.TRANSIENT, "the connection to " + server + " broke: " + e.getMessage());
    };
  }
}
