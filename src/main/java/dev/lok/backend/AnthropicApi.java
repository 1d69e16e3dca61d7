package dev.lok.backend;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Anthropic's `/v1/messages`.
record AnthropicApi() implements Api {
  /// The API requires a limit.
  private static final int MAX_TOKENS = 16_000;

  @Override
  public String chatPath(String base) {
    return root(base) + "/messages";
  }

  @Override
  public String modelsPath(String base) {
    return root(base) + "/models";
  }

  @Override
  public Map<String, String> headers() {
    return Map.of("anthropic-version", "2023-06-01");
  }

  @Override
  public Map<String, String> credentials(String key) {
    return Map.of("x-api-key", key);
  }

  @Override
  public Json.Obj body(Request request, String model) {
    Json.Obj body =
        Json.object()
            .with("model", model)
            .with("max_tokens", requireNonNullElse(request.maxTokens(), MAX_TOKENS))
            .with("messages", new Json.Arr(List.of(Api.message("user", request.prompt()))))
            .with("stream", true);
    if (request.system() != null) {
      body = body.with("system", request.system());
    }
    if (request.schema() == null || !NativeSchemas.isStrict(request.schema())) {
      return body;
    }
    Json format = Json.object().with("type", "json_schema").with("schema", request.schema());
    return body.with("output_config", Json.object().with("format", format));
  }

  @Override
  public Optional<Json.Obj> without(Json.Obj body, String complaint) {
    return body.without("output_config")
        .filter(_ -> complaint.matches("(?is).*(output.(config|format)|schema).*"));
  }

  @Override
  public Piece read(Json document) {
    String type = document.get("type").string();
    Json message = type.equals("message_start") ? document.get("message") : document;
    String text =
        document.get("delta").get("text").string()
            + document.get("content").items().stream()
                .map(block -> block.get("text").string())
                .collect(joining());
    return new Piece(
        text,
        Usage.ofAnthropic(message.get("usage"), Json.NULL),
        type.equals("message_stop") || type.equals("message"),
        switch (document.get("delta").get("stop_reason").string()
            + document.get("stop_reason").string()) {
          case "max_tokens", "model_context_window_exceeded", "pause_turn" -> Failure.cutOff();
          case "refusal" -> Failure.refused();
          default -> null;
        });
  }

  private static String root(String base) {
    return base.replaceFirst("/v1(/messages)?$", "") + "/v1";
  }
}
