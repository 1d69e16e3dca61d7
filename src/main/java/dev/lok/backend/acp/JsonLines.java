package dev.lok.backend.acp;

import static com.agentclientprotocol.sdk.spec.AcpSchema.JSONRPC_VERSION;
import static java.util.Objects.requireNonNullElse;

import com.agentclientprotocol.sdk.json.TypeRef;
import com.agentclientprotocol.sdk.spec.AcpClientTransport;
import com.agentclientprotocol.sdk.spec.AcpSchema.JSONRPCError;
import com.agentclientprotocol.sdk.spec.AcpSchema.JSONRPCMessage;
import com.agentclientprotocol.sdk.spec.AcpSchema.JSONRPCNotification;
import com.agentclientprotocol.sdk.spec.AcpSchema.JSONRPCRequest;
import com.agentclientprotocol.sdk.spec.AcpSchema.JSONRPCResponse;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.function.Consumer;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/// The SDK's transport, over lines of text.
///
/// The SDK's own would start the agent outside lok's sandbox. The messages' contents stay [Json],
/// because the SDK's records drop a session's options and a turn's usage.
final class JsonLines implements AcpClientTransport {
  private final Consumer<String> output;
  private volatile Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> handler =
      Function.identity();

  JsonLines(Consumer<String> output) {
    this.output = output;
  }

  /// Hands a line to the SDK. Returns false if the line is no message of the protocol.
  boolean receive(String line) {
    Json json = JsonText.parse(line).orElse(Json.NULL);
    if (!json.get("jsonrpc").string().equals(JSONRPC_VERSION)) {
      return false;
    }
    var _ = handler.apply(Mono.just(message(json))).subscribe();
    return true;
  }

  private static JSONRPCMessage message(Json json) {
    String method = json.get("method").string();
    Json id = json.get("id");
    if (!method.isEmpty()) {
      return id.isNull()
          ? new JSONRPCNotification(method, json.get("params"))
          : new JSONRPCRequest(JSONRPC_VERSION, id, method, json.get("params"));
    }
    Json error = json.get("error");
    return new JSONRPCResponse(
        JSONRPC_VERSION,
        id.string(),
        json.get("result"),
        error.isNull()
            ? null
            : new JSONRPCError(
                requireNonNullElse(error.get("code").integer(), 0L).intValue(),
                error.get("message").string(),
                error.get("data")));
  }

  @Override
  public Mono<Void> sendMessage(JSONRPCMessage message) {
    Json.Obj start = Json.object().with("jsonrpc", JSONRPC_VERSION);
    Json whole =
        switch (message) {
          case JSONRPCRequest request ->
              start
                  .with("id", request.id().toString())
                  .with("method", request.method())
                  .with("params", (Json) request.params());
          case JSONRPCNotification notice ->
              start.with("method", notice.method()).with("params", (Json) notice.params());
          case JSONRPCResponse answer when answer.error() == null ->
              start.with("id", (Json) answer.id()).with("result", (Json) answer.result());
          case JSONRPCResponse answer ->
              start
                  .with("id", (Json) answer.id())
                  .with(
                      "error",
                      Json.object()
                          .with("code", answer.error().code())
                          .with("message", answer.error().message()));
        };
    return Mono.fromRunnable(() -> output.accept(JsonText.compact(whole)));
  }

  @Override
  public Mono<Void> connect(Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> handler) {
    this.handler = handler;
    return Mono.empty();
  }

  @Override
  @SuppressWarnings("unchecked") // lok asks the SDK for no type but Json.
  public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
    return (T) data;
  }

  @Override
  public Mono<Void> closeGracefully() {
    return Mono.empty();
  }
}
