package dev.lok.backend;

import dev.lok.json.Json;
import java.util.Optional;

/// OpenAI's `/chat/completions`, and the many servers that copy it.
record OpenAiApi() implements Api {

  @Override
  public String chatPath(String base) {
    return root(base) + "/chat/completions";
  }

  @Override
  public String modelsPath(String base) {
    return root(base) + "/models";
  }

  @Override
  public Json.Obj body(Request request, String model) {
    Json.Obj body =
        Json.object()
            .with("model", model)
            .with("messages", Api.messages(request))
            .with("stream", true)
            .with("stream_options", Json.object().with("include_usage", true));
    if (request.maxTokens() != null) {
      body = body.with("max_tokens", request.maxTokens());
    }
    Json schema = request.schema();
    if (schema == null || !NativeSchemas.isObject(schema)) {
      return body;
    }
    Json format =
        Json.object()
            .with("name", "answer")
            .with("schema", schema)
            .with("strict", NativeSchemas.isStrict(schema));
    return body.with(
        "response_format", Json.object().with("type", "json_schema").with("json_schema", format));
  }

  @Override
  public Json.Obj unstreamed(Json.Obj body) {
    return body.without("stream_options").orElse(body).with("stream", false);
  }

  @Override
  public Optional<Json.Obj> without(Json.Obj body, String complaint) {
    if (complaint.contains("max_completion_tokens")) {
      // Reasoning models take only this name, and some compatible servers only the other.
      return body.without("max_tokens")
          .map(rest -> rest.with("max_completion_tokens", body.get("max_tokens")));
    }
    if (complaint.contains("stream_options")) {
      return body.without("stream_options");
    }
    return body.without("response_format")
        .filter(_ -> complaint.matches("(?is).*(response_format|schema).*"));
  }

  @Override
  public Piece read(Json document) {
    Json choice = document.get("choices").get(0);
    Json message = choice.get("delta").isNull() ? choice.get("message") : choice.get("delta");
    String finish = choice.get("finish_reason").string();
    Json usage = document.get("usage");
    return new Piece(
        message.get("content").string(),
        Usage.of(usage.get("prompt_tokens"), usage.get("completion_tokens"), usage.get("cost")),
        !finish.isEmpty() || document.equals(Frames.DONE) || !choice.get("message").isNull(),
        switch (finish) {
          case "length" -> Failure.cutOff();
          case "content_filter" ->
              Failure.fatal(
                  "the provider's content filter stopped the answer", "reword the prompt");
          case "error" -> Failure.unfinished();
          default -> null;
        });
  }

  private static String root(String base) {
    return base.isEmpty() ? "/v1" : base.replaceFirst("/chat/completions$", "");
  }
}
