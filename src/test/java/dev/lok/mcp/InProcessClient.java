package dev.lok.mcp;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Ending;
import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.Scenario;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/// An MCP client of a `lok mcp` that runs in the test's process. Its JSON has single quotes.
final class InProcessClient implements AutoCloseable {
  private final RunningCommand server;
  private int sent;

  InProcessClient(Scenario lok, String... flags) throws IOException {
    server =
        RunningCommand.piped(
            lok, Stream.concat(Stream.of("mcp"), Stream.of(flags)).toArray(String[]::new));
  }

  InProcessClient initialized() throws IOException, InterruptedException {
    reply(
        send(
            "initialize",
            "{'protocolVersion': '2025-06-18', 'capabilities': {}, 'clientInfo': {'name': 't', 'version': '1'}}"));
    write("{'jsonrpc': '2.0', 'method': 'notifications/initialized'}");
    return this;
  }

  void write(String line) throws IOException {
    server.type(line.replace('\'', '"'));
  }

  /// Returns the id of the request.
  int send(String method, String params) throws IOException {
    write(
        "{'jsonrpc': '2.0', 'id': %d, 'method': '%s', 'params': %s}"
            .formatted(++sent, method, params));
    return sent;
  }

  int begin(String tool, String arguments) throws IOException {
    return send(
        "tools/call",
        "{'name': '%s', '_meta': {'progressToken': 'p'}, 'arguments': %s}"
            .formatted(tool, arguments));
  }

  Json call(String tool, String arguments) throws IOException, InterruptedException {
    return result(begin(tool, arguments));
  }

  Json result(int id) throws InterruptedException {
    return reply(id).get("result").get("structuredContent");
  }

  Json reply(int id) throws InterruptedException {
    return await(message -> message.get("id").equals(Json.of(id)));
  }

  Json await(Predicate<Json> wanted) throws InterruptedException {
    server.await(() -> find(wanted).isPresent());
    return find(wanted).orElseThrow();
  }

  /// Fails on a line of stdout that is not JSON.
  Optional<Json> find(Predicate<Json> wanted) {
    String out = server.out();
    return out.substring(0, out.lastIndexOf('\n') + 1)
        .lines()
        .map(line -> JsonText.parse(line).orElseThrow())
        .filter(wanted)
        .findFirst();
  }

  Ending hangUp() throws IOException, InterruptedException {
    return server.finish();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
