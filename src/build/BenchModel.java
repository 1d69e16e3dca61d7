import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;

/// A fake Ollama server, which waits for as many milliseconds as the prompt says.
final class BenchModel implements AutoCloseable {
  private static final String ANSWER =
      "{\"message\": {\"content\": \"ok\"}, \"done\": true, \"done_reason\": \"stop\"}\n";

  private final HttpServer server;

  BenchModel() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 2000);
    server.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
    server.createContext("/", BenchModel::answer);
    server.start();
  }

  String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String request = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      if (!exchange.getRequestURI().getPath().equals("/api/chat")) {
        exchange.sendResponseHeaders(404, -1);
        return;
      }
      Thread.sleep(Long.parseLong(request.replaceFirst("(?s).*wait (\\d+).*", "$1")));
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(ANSWER.getBytes(UTF_8));
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }
}
