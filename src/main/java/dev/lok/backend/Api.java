package dev.lok.backend;

import dev.lok.config.Kind;
import dev.lok.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// What differs between the HTTP APIs.
sealed interface Api permits OllamaApi, OpenAiApi, AnthropicApi {

  /// What one document of a response says.
  ///
  /// @param ends whether the answer is whole once this has come
  record Piece(String text, Usage usage, boolean ends, @Nullable Failure failure) {}

  static Api of(Kind kind) {
    return kind == Kind.OLLAMA
        ? new OllamaApi()
        : kind == Kind.ANTHROPIC ? new AnthropicApi() : new OpenAiApi();
  }

  /// The path to post to, given the path of the base URL.
  String chatPath(String base);

  String modelsPath(String base);

  default Map<String, String> headers() {
    return Map.of();
  }

  default Map<String, String> credentials(String key) {
    return Map.of("Authorization", "Bearer " + key);
  }

  Json.Obj body(Request request, String model);

  /// The body that asks for the answer in one piece, where the API gives long ones so.
  default Json.Obj unstreamed(Json.Obj body) {
    return body;
  }

  /// A plainer body, if the server's complaint is about something that lok can do without.
  Optional<Json.Obj> without(Json.Obj body, String complaint);

  Piece read(Json document);

  /// The models of a listing that lok may choose by itself.
  default List<String> models(Json listing) {
    return listing.get("data").items().stream()
        .map(model -> model.get("id").string())
        .filter(id -> !id.contains("embed"))
        .toList();
  }

  /// A sign, in a whole answer, that the server did not read all of the prompt.
  default @Nullable Failure checkPromptRead(Request request, Usage usage) {
    return null;
  }

  static Json message(String role, String content) {
    return Json.object().with("role", role).with("content", content);
  }

  static Json messages(Request request) {
    Json user = message("user", request.prompt());
    return new Json.Arr(
        request.system() == null
            ? List.of(user)
            : List.of(message("system", request.system()), user));
  }
}
