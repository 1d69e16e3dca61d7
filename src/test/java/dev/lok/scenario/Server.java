package dev.lok.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.SSLContext;

/// A loopback HTTP server that gives prepared replies in order, and repeats the last.
public final class Server implements AutoCloseable {
  /// A request as it arrived. Header names are in lower case.
  public record Seen(String target, Map<String, String> headers, String body) {
    public Json json() {
      return JsonText.parse(body).orElseThrow();
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Nothing compares these.
  private record Prepared(int status, byte[] body, List<String> headers) {}

  private final HttpServer server;
  private final List<Prepared> replies = new CopyOnWriteArrayList<>();
  private final List<Seen> seen = new CopyOnWriteArrayList<>();
  private final Set<Integer> callers = ConcurrentHashMap.newKeySet();
  private volatile CountDownLatch crowd = new CountDownLatch(0);

  public Server() throws IOException {
    this(HttpServer.create());
  }

  /// A server that speaks HTTPS.
  public static Server secure(SSLContext keys) throws IOException {
    var secure = HttpsServer.create();
    secure.setHttpsConfigurator(new HttpsConfigurator(keys));
    return new Server(secure);
  }

  private Server(HttpServer unbound) throws IOException {
    server = unbound;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1024);
    server.createContext("/", this::admit);
    server.setExecutor(Thread::startVirtualThread);
    server.start();
  }

  /// Adds a reply. `headers` holds names and values in turn.
  public Server reply(int status, String body, String... headers) {
    return reply(status, body.getBytes(UTF_8), headers);
  }

  public Server reply(int status, byte[] body, String... headers) {
    replies.add(new Prepared(status, body, List.of(headers)));
    return this;
  }

  /// Answers nobody until so many requests have come.
  public Server awaiting(int requests) {
    crowd = new CountDownLatch(requests);
    return this;
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  public List<Seen> seen() {
    return seen;
  }

  /// How many connections the requests came over.
  public int connections() {
    return callers.size();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void admit(HttpExchange exchange) throws IOException {
    callers.add(exchange.getRemoteAddress().getPort());
    crowd.countDown();
    try {
      crowd.await();
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
    answer(exchange);
  }

  private synchronized void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      var headers = new HashMap<String, String>();
      exchange
          .getRequestHeaders()
          .forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values.getFirst()));
      Prepared reply = replies.get(Math.min(seen.size(), replies.size() - 1));
      seen.add(
          new Seen(
              exchange.getRequestURI().toString(),
              headers,
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      for (int i = 0; i < reply.headers.size(); i += 2) {
        exchange.getResponseHeaders().add(reply.headers.get(i), reply.headers.get(i + 1));
      }
      exchange.sendResponseHeaders(reply.status, 0);
      exchange.getResponseBody().write(reply.body);
    }
  }
}
