package dev.lok.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.Scenario;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/// A client's end of `lok mcp`.
final class Session implements AutoCloseable {
  private final Process server;
  private final BufferedReader replies;
  private final List<Json> heard = new ArrayList<>();
  private int sent;

  Session(Scenario lok, String flags) throws IOException {
    server = lok.talkTo("exec lok mcp " + flags);
    replies = server.inputReader(UTF_8);
  }

  Session initialized() throws IOException {
    request(
        "initialize",
        "{\"protocolVersion\": \"2025-06-18\", \"capabilities\": {}, \"clientInfo\": {\"name\": \"t\", \"version\": \"1\"}}");
    write("{\"jsonrpc\": \"2.0\", \"method\": \"notifications/initialized\"}");
    return this;
  }

  void write(String line) throws IOException {
    server.getOutputStream().write((line + "\n").getBytes(UTF_8));
    server.getOutputStream().flush();
  }

  /// Gives the request's id.
  int send(String method, String params) throws IOException {
    write(
        "{\"jsonrpc\": \"2.0\", \"id\": "
            + ++sent
            + ", \"method\": \""
            + method
            + "\", \"params\": "
            + params
            + "}");
    return sent;
  }

  /// `arguments` is JSON with single quotes.
  int begin(String tool, String arguments) throws IOException {
    return send(
        "tools/call",
        "{\"name\": \""
            + tool
            + "\", \"_meta\": {\"progressToken\": \"p\"}, \"arguments\": "
            + arguments.replace('\'', '"')
            + "}");
  }

  Json request(String method, String params) throws IOException {
    return reply(send(method, params));
  }

  Json call(String tool, String arguments) throws IOException {
    return reply(begin(tool, arguments)).get("result").get("structuredContent");
  }

  Json reply(int id) throws IOException {
    return await(message -> message.get("id").equals(Json.of(id)));
  }

  /// The first message that fits. Every line must be JSON.
  Json await(Predicate<Json> wanted) throws IOException {
    while (heard.stream().noneMatch(wanted)) {
      heard.add(
          JsonText.parse(requireNonNull(replies.readLine(), "the server has ended")).orElseThrow());
    }
    return heard.stream().filter(wanted).findFirst().orElseThrow();
  }

  @Override
  public void close() throws IOException {
    try {
      server.getOutputStream().close();
      assertThat(server.onExit().orTimeout(60, TimeUnit.SECONDS).join().exitValue()).isZero();
    } finally {
      server.destroyForcibly();
    }
  }
}
