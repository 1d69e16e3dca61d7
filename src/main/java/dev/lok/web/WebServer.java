package dev.lok.web;

import com.sun.net.httpserver.HttpServer;
import dev.lok.db.Database;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.web.changes.SkillChangeRoutes;
import dev.lok.web.charts.ChartRoutes;
import dev.lok.web.findings.FindingRoutes;
import dev.lok.web.page.Route;
import dev.lok.web.page.WebContext;
import dev.lok.web.race.RaceRoutes;
import dev.lok.web.runs.RunRoutes;
import dev.lok.web.skills.SkillRoutes;
import dev.lok.web.waves.WaveRoutes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Serves the page on loopback until it is closed.
public final class WebServer implements AutoCloseable {
  private final HttpServer server;
  private final RequestGuard guard;
  private final ExecutorService requests = Executors.newVirtualThreadPerTaskExecutor();

  private WebServer(HttpServer server) {
    this.server = server;
    this.guard = new RequestGuard(server.getAddress().getPort());
  }

  /// Starts a server.
  ///
  /// @param port the port, or 0 for any that is free
  /// @param debug receives the stack trace of a bug in lok
  public static WebServer start(WebContext context, int port, Consumer<String> debug) {
    WebServer web = start(context, port, routes(), debug);
    // The browser takes a moment to open, in which the libraries of the first view can load.
    web.requests.execute(() -> new PageRenderer(context, "/").warmUp());
    web.requests.execute(() -> Database.warmUp(context.environment().directories()));
    return web;
  }

  static WebServer start(WebContext context, int port, List<Route> routes, Consumer<String> debug) {
    var web = new WebServer(bind(port));
    web.server.createContext(
        "/", new RequestHandler(context, web.guard, new Router(routes), debug));
    web.server.setExecutor(web.requests);
    web.server.start();
    return web;
  }

  private static List<Route> routes() {
    return Stream.of(
            RunRoutes.all(),
            RaceRoutes.all(),
            FindingRoutes.all(),
            SkillChangeRoutes.all(),
            SkillRoutes.all(),
            WaveRoutes.all(),
            ChartRoutes.all())
        .flatMap(List::stream)
        .toList();
  }

  private static HttpServer bind(int port) {
    try {
      return HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), port), 0);
    } catch (IOException e) {
      throw Diagnostic.error("cannot listen on port " + port + ": " + e.getMessage())
          .help("name another port, or leave out --port to take any free one")
          .failure();
    }
  }

  /// Returns the page's address, which holds the token.
  public String address() {
    return guard.origin() + guard.root();
  }

  /// Returns an address that opens the page once. It is for a browser's command line, which other
  /// users of the machine can read.
  public String singleUseAddress() {
    return guard.origin() + guard.singleUsePath();
  }

  /// Interrupts the requests under way, as Ctrl-C does to a command, and waits for them to end.
  @Override
  public void close() {
    server.stop(0);
    requests.shutdownNow();
    requests.close();
  }
}
