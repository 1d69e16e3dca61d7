package dev.lok.backend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Ollama's `/api/chat`.
record OllamaApi() implements Api {
  private static final Pattern API_PATH = Pattern.compile("/api(/chat)?$");
  private static final int LEAST_CONTEXT = 8192;
  private static final int ROOM_FOR_ANSWER = 4096;

  @Override
  public String chatPath(String base) {
    return API_PATH.matcher(base).replaceFirst("") + "/api/chat";
  }

  @Override
  public String modelsPath(String base) {
    return chatPath(base).replaceFirst("chat$", "tags");
  }

  @Override
  public Json.Obj body(Request request, String model) {
    Integer maxTokens = request.maxTokens();
    // Dense text takes about three bytes a token. Each new size reloads the model, so sizes double.
    long needed =
        wholePrompt(request).getBytes(UTF_8).length / 3L
            + requireNonNullElse(maxTokens, ROOM_FOR_ANSWER);
    Json.Obj options =
        Json.object().with("num_ctx", Math.max(LEAST_CONTEXT, Long.highestOneBit(needed) * 2));
    Json.Obj body =
        Json.object()
            .with("model", model)
            .with("messages", Api.messages(request))
            .with("stream", true)
            .with("truncate", false)
            .with("options", maxTokens == null ? options : options.with("num_predict", maxTokens));
    return request.schema() == null ? body : body.with("format", request.schema());
  }

  @Override
  public Json.Obj unstreamed(Json.Obj body) {
    return body.with("stream", false);
  }

  @Override
  public Optional<Json.Obj> without(Json.Obj body, String complaint) {
    return body.without("format").filter(_ -> complaint.matches("(?is).*(format|schema).*"));
  }

  @Override
  public Piece read(Json document) {
    return new Piece(
        document.get("message").get("content").string(),
        Usage.of(document.get("prompt_eval_count"), document.get("eval_count"), Json.NULL),
        document.get("done").isTrue(),
        document.get("done_reason").string().equals("length") ? Failure.cutOff() : null);
  }

  /// Leaves out those that cannot chat, and those that Ollama would run in its cloud.
  @Override
  public List<String> models(Json listing) {
    return listing.get("models").items().stream()
        .filter(
            model ->
                model.get("remote_host").isNull()
                    && !model.get("details").get("family").string().contains("bert"))
        .map(model -> model.get("name").string())
        .filter(name -> !name.contains("embed") && !name.endsWith("cloud"))
        .toList();
  }

  /// An older server ignores `truncate`, and shortens a prompt that passes the model's own limit.
  /// It has then counted a whole context of tokens, yet fewer than the prompt could possibly have.
  @Override
  public @Nullable Failure checkPromptRead(Request request, Usage usage) {
    Long read = usage.inputTokens();
    if (read == null || read < 1000) {
      return null;
    }
    String prompt = wholePrompt(request);
    long words = Pattern.compile("\\S+").matcher(prompt).results().count();
    long visible = prompt.chars().filter(c -> !Character.isWhitespace(c)).count();
    return read >= Math.max(words, visible / 16)
        ? null
        : Failure.fatal(
            "Ollama cut the prompt to " + read + " tokens to fit the model",
            "send less, or use a model with a longer context");
  }

  private static String wholePrompt(Request request) {
    return requireNonNullElse(request.system(), "") + request.prompt();
  }
}
