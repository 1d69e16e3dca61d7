package dev.lok.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpServerSession;
import io.modelcontextprotocol.spec.McpServerTransport;
import io.modelcontextprotocol.spec.McpServerTransportProvider;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/// Carries MCP over stdin and stdout. The SDK's own transport stops at the first bad line and
/// cannot cancel a request.
final class StdioTransport implements McpServerTransportProvider, McpServerTransport {
  /// How long open requests may still take after the input ends. A script may send its requests and
  /// close the pipe at once.
  private static final Duration LAST_ANSWERS = Duration.ofSeconds(2);

  private final McpJsonMapper mapper;
  private final PrintStream out;
  private final Map<String, CompletableFuture<?>> open = new ConcurrentHashMap<>();
  private @Nullable McpServerSession session;
  private boolean initialized;

  StdioTransport(McpJsonMapper mapper, PrintStream out) {
    this.mapper = mapper;
    this.out = out;
  }

  /// Serves until the input ends.
  void readAll(InputStream in) throws InterruptedException {
    // A read cannot be interrupted, so it gets a thread that lok can leave behind.
    Thread.ofPlatform().daemon().start(() -> read(in)).join();
    try {
      CompletableFuture.allOf(open.values().toArray(CompletableFuture<?>[]::new))
          .get(LAST_ANSWERS.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      open.values().forEach(request -> request.cancel(true));
    }
  }

  @Override
  public void setSessionFactory(McpServerSession.Factory factory) {
    session = factory.create(this);
  }

  @Override
  public Mono<Void> sendMessage(McpSchema.JSONRPCMessage message) {
    return Mono.fromCallable(() -> mapper.writeValueAsString(message)).doOnNext(this::write).then();
  }

  @Override
  public Mono<Void> notifyClients(String method, Object params) {
    return requireNonNull(session).sendNotification(method, params);
  }

  @Override
  public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
    return mapper.convertValue(data, type);
  }

  @Override
  public List<String> protocolVersions() {
    return McpServerTransportProvider.super.protocolVersions();
  }

  @Override
  public Mono<Void> closeGracefully() {
    return Mono.empty();
  }

  @Override
  public void close() {}

  private void read(InputStream in) {
    try {
      new BufferedReader(new InputStreamReader(in, UTF_8))
          .lines()
          .filter(line -> !line.isBlank())
          .forEach(this::take);
    } catch (UncheckedIOException e) {
      // A broken input is treated like a closed one.
    }
  }

  private void take(String line) {
    Optional<Json> parsed = JsonText.parse(line);
    Json json = parsed.orElse(Json.NULL);
    String method = json.get("method").string();
    if (method.equals("notifications/cancelled")) {
      Optional.ofNullable(open.get(JsonText.compact(json.get("params").get("requestId"))))
          .ifPresent(request -> request.cancel(true));
      return;
    }
    initialized |= method.equals("initialize");
    Optional<Json> own = ownReply(json, method);
    if (own.isPresent()) {
      write(JsonText.compact(own.get()));
      return;
    }
    try {
      CompletableFuture<?> handling =
          requireNonNull(session)
              .handle(McpSchema.deserializeJsonRpcMessage(mapper, line))
              .toFuture();
      String id = JsonText.compact(json.get("id"));
      open.put(id, handling);
      var _ = handling.whenComplete((_, _) -> open.remove(id, handling));
    } catch (IOException | RuntimeException e) {
      write(
          JsonText.compact(
              parsed.isEmpty()
                  ? errorReply(json, McpSchema.ErrorCodes.PARSE_ERROR, "the line is not JSON")
                  : errorReply(
                      json, McpSchema.ErrorCodes.INVALID_REQUEST, "that is no JSON-RPC message")));
    }
  }

  /// Returns lok's own reply if the SDK would handle the request badly.
  private Optional<Json> ownReply(Json request, String method) {
    if (request.get("id").isNull()) {
      return Optional.empty();
    }
    // Before `initialize`, the SDK would never answer these two.
    if (!initialized && method.equals("ping")) {
      return Optional.of(reply(request).with("result", Json.object()));
    }
    if (!initialized && method.startsWith("tools/")) {
      return Optional.of(
          errorReply(request, McpSchema.ErrorCodes.INVALID_REQUEST, "send `initialize` first"));
    }
    // The SDK would report this as an internal error, with Jackson's message.
    Json arguments = request.get("params").get("arguments");
    if (method.equals("tools/call") && !arguments.isNull() && !(arguments instanceof Json.Obj)) {
      return Optional.of(
          errorReply(
              request, McpSchema.ErrorCodes.INVALID_PARAMS, "`arguments` must be an object"));
    }
    return Optional.empty();
  }

  private static Json errorReply(Json request, int code, String message) {
    return reply(request).with("error", Json.object().with("code", code).with("message", message));
  }

  private static Json.Obj reply(Json request) {
    return Json.object().with("jsonrpc", "2.0").with("id", request.get("id"));
  }

  private synchronized void write(String message) {
    out.print(message + "\n");
    out.flush();
  }
}
