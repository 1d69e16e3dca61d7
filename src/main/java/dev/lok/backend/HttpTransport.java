package dev.lok.backend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.HttpFailures.FailedException;
import dev.lok.config.BackendSettings;
import dev.lok.config.Kind;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Secrets;
import dev.lok.diagnostic.Spelling;
import dev.lok.files.TextFiles;
import dev.lok.http.Http;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Completion;
import dev.lok.process.Environment;
import dev.lok.process.Tasks;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Asks a model over HTTP, and streams its answer.
final class HttpTransport implements Transport {
  private static final Duration CHECK_TIMEOUT = Duration.ofSeconds(10);

  private final BackendSettings settings;
  private final URI base;
  private final Environment environment;
  private final Http http;
  private final Api api;
  private final HttpFailures failures;
  private final Traffic traffic = new Traffic();
  private volatile @Nullable String chosenModel;

  HttpTransport(BackendSettings settings, URI base, Environment environment, Http http) {
    this.settings = settings;
    this.base = base;
    this.environment = environment;
    this.http = http;
    this.api = Api.of(settings.kind());
    this.failures = new HttpFailures(settings.kind(), base);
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
      Failure failure = failures.ofException(e);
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
      Json.Obj streamed = api.body(request, model);
      Json.Obj body = streams ? streamed : api.unstreamed(streamed);
      String path = api.chatPath(base.getRawPath());
      while (true) {
        progress.detail("POST " + Http.origin(base) + path + ", model " + model);
        try (InputStream response = open(path, JsonText.compact(body))) {
          return read(new Frames(response), request, progress);
        } catch (FailedException e) {
          boolean rejected = e.failure().status() == 400 || e.failure().status() == 422;
          body = api.without(body, e.failure().cause()).filter(_ -> rejected).orElseThrow(() -> e);
        }
      }
    } catch (IOException e) {
      return Reply.failed(failures.ofException(e));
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
          return new Reply(text.toString(), usage, HttpFailures.inStream(document));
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
      Failure broke = failures.ofException(e);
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
          failures.ofStatus(response, new String(error.readNBytes(65_536), UTF_8)));
    }
  }
}
