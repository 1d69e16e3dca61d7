package dev.lok.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Failures;
import dev.lok.files.Sha256;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Page;
import dev.lok.web.page.RecentValues;
import dev.lok.web.page.Redirect;
import dev.lok.web.page.Request;
import dev.lok.web.page.Route;
import dev.lok.web.page.WebContext;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/// Answers each request: it checks the guard, finds the route, and sends what the route returns.
final class RequestHandler implements HttpHandler {
  private static final int MOST_FORM_BYTES = 4 << 20;

  private final WebContext context;
  private final RequestGuard guard;
  private final Router router;
  private final PageRenderer renderer;
  private final Consumer<String> debug;
  private final HeapTrimmer heap = new HeapTrimmer();
  private final RecentValues<Notice> notices = new RecentValues<>(50);

  /// An answer that is ready to send. For a redirect, the text is the address.
  private record Answer(int status, String text) {}

  RequestHandler(WebContext context, RequestGuard guard, Router router, Consumer<String> debug) {
    this.context = context;
    this.guard = guard;
    this.router = router;
    this.renderer = new PageRenderer(context, guard.root());
    this.debug = debug;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      var responder = new Responder(exchange);
      String[] parts = Objects.toString(exchange.getRequestURI().getRawPath(), "").split("/", 3);
      String token = parts.length > 1 ? parts[1] : "";
      String path = parts.length > 2 ? parts[2] : "";
      if (!guard.isOwnSite(exchange.getRequestHeaders())) {
        refuse(responder);
      } else if (guard.isToken(token) && !path.isEmpty()) {
        serve(path, responder);
      } else if (guard.isToken(token) || guard.spendsSingleUseToken(token)) {
        responder.redirect(guard.root() + "runs");
      } else {
        refuse(responder);
      }
    } finally {
      heap.trim();
    }
  }

  private static void refuse(Responder responder) throws IOException {
    responder.send(
        403, "text/plain", "Open the address that `lok ui` printed. It is new at each start.\n");
  }

  private void serve(String path, Responder responder) throws IOException {
    Optional<Assets.Asset> asset = Assets.find(path);
    if (asset.isPresent()) {
      responder.send(200, asset.get().type(), asset.get().text());
      return;
    }
    byte[] form = responder.exchange().getRequestBody().readNBytes(MOST_FORM_BYTES + 1);
    Optional<Answer> answer =
        Failures.recover(
            () -> route(path, form, responder),
            failure -> Optional.of(failure(path, failure)),
            debug);
    if (answer.isEmpty()) {
      return;
    }
    if (answer.get().status() == 303) {
      responder.redirect(answer.get().text());
    } else {
      responder.send(answer.get().status(), "text/html", answer.get().text());
    }
  }

  /// Returns the answer, or empty after a stream of changes, which needs no other.
  private Optional<Answer> route(String path, byte[] form, Responder responder)
      throws InterruptedException {
    HttpExchange exchange = responder.exchange();
    String method = exchange.getRequestMethod();
    List<Router.Match> matches = router.find(path);
    for (Router.Match match : matches) {
      switch (match.route()) {
        case Route.View view when method.equals("GET") || method.equals("HEAD") -> {
          String query = Objects.toString(exchange.getRequestURI().getRawQuery(), "");
          if ("text/event-stream".equals(exchange.getRequestHeaders().getFirst("Accept"))) {
            follow(() -> version(view, request(match, query)), responder);
            return Optional.empty();
          }
          return Optional.of(show(path, view, request(match, query)));
        }
        case Route.Action action when method.equals("POST") -> {
          return Optional.of(act(action, request(match, readForm(form))));
        }
        default -> {}
      }
    }
    return Optional.of(unrouted(path, method, !matches.isEmpty()));
  }

  private Request request(Router.Match match, String encodedFields) {
    Map<String, List<String>> values = Router.fields(encodedFields);
    values.putAll(match.parts());
    return new Request(context, values);
  }

  private static String readForm(byte[] form) {
    if (form.length > MOST_FORM_BYTES) {
      throw Diagnostic.error("the form holds more than 4 MB")
          .help("do this in a terminal")
          .usageError();
    }
    return new String(form, UTF_8);
  }

  private Answer show(String path, Route.View view, Request request) throws InterruptedException {
    // The version is read first, so that a change during the rendering brings another update.
    String version = version(view, request);
    Page page = view.page().handle(request);
    Notice notice = request.find("notice").flatMap(notices::find).orElse(null);
    return new Answer(200, renderer.render(page, path, version, notice, request.warnings()));
  }

  private Answer act(Route.Action action, Request request) throws InterruptedException {
    Redirect redirect = action.action().handle(request);
    Notice notice = redirect.notice();
    String key = notice == null ? "" : notices.add(notice.with(request.warnings()));
    return new Answer(303, guard.root() + redirect.address().with("notice", key).text());
  }

  /// Returns a digest of the view's version, or empty if it has none. A failure is a version too,
  /// so that the browser fetches the view and shows the error.
  private String version(Route.View view, Request request) {
    Route.Handler<String> version = view.version();
    return version == null
        ? ""
        : Sha256.hex(
            Failures.<String>recover(
                () -> version.handle(request), failure -> failure.firstError().message(), debug));
  }

  private static void follow(Supplier<String> version, Responder responder) {
    try {
      ChangeStream.send(version, responder.open("text/event-stream"));
    } catch (IOException | InterruptedException e) {
      // The stream ends only when the browser leaves or lok stops.
    }
  }

  private Answer unrouted(String path, String method, boolean pathExists) {
    Diagnostic problem =
        pathExists
            ? Diagnostic.error("this address does not take a " + method + " request")
                .help("use the page's own links and buttons")
            : Diagnostic.error("there is no view at `" + path + "`").help("choose one above");
    return new Answer(pathExists ? 405 : 404, renderer.renderFailure(path, List.of(problem)));
  }

  private Answer failure(String path, DiagnosticException failure) {
    int status = failure.exitCode() == ExitCode.FAILED ? 500 : 400;
    return new Answer(status, renderer.renderFailure(path, failure.diagnostics()));
  }
}
