package dev.lok.backend.http;

import static java.util.Objects.requireNonNullElse;

import dev.lok.json.Json;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The context window of one Ollama model, in tokens.
///
/// @param own the size that the Modelfile or the server sets, or 0 if the server does not tell
/// @param most the largest size that the model supports
record OllamaWindow(long own, long most) {
  static final OllamaWindow UNKNOWN = new OllamaWindow(0, Long.MAX_VALUE);

  private static final Pattern NUM_CTX = Pattern.compile("(?m)^num_ctx\\s+(\\d{1,10})\\s*$");
  private static final int LEAST = 8192;

  /// Asks the server about its models. The answer is null where the server refuses.
  @FunctionalInterface
  interface Lookup {
    /// Posts the body to a path under `/api/`, or gets that path if the body is null.
    Json ask(String path, Json body) throws IOException, InterruptedException;
  }

  static OllamaWindow of(String model, Lookup server) throws IOException, InterruptedException {
    Json.Obj named = Json.object().with("model", model);
    Json shown = server.ask("show", named);
    Json info = shown.get("model_info");
    Long most = info.get(info.get("general.architecture").string() + ".context_length").integer();
    Matcher set = NUM_CTX.matcher(shown.get("parameters").string());
    long own = set.find() ? Long.parseLong(set.group(1)) : 0;
    if (most == null || most <= 0) {
      return new OllamaWindow(own, UNKNOWN.most);
    }
    if (model.endsWith("cloud") || !shown.get("remote_host").isNull()) {
      return new OllamaWindow(most, most);
    }
    if (own == 0 && most > LEAST) {
      // The server's default follows its settings and its memory, and shows only once it is in use.
      Optional<Long> loaded = loaded(model, server);
      if (loaded.isEmpty()) {
        var _ = server.ask("generate", named.with("stream", false).with("shift", false));
        loaded = loaded(model, server);
      }
      own = loaded.orElse(0L);
    }
    return new OllamaWindow(own, most);
  }

  /// The window size to ask for, which is the model's own if that holds the tokens. Each new size
  /// reloads the model, so larger sizes are rounded up to a power of two.
  long sizeFor(long tokens) {
    long needed = Math.max(LEAST, tokens);
    return Math.min(most, own >= needed ? own : Long.highestOneBit(needed - 1) * 2);
  }

  /// Estimates a text's tokens, on the high side. Many tokenizers give each digit and each sign a
  /// token of its own.
  static long tokensIn(String text) {
    return text.chars().mapToLong(c -> c == ' ' || (c < 128 && Character.isLetter(c)) ? 1 : 3).sum()
        / 3;
  }

  private static Optional<Long> loaded(String model, Lookup server)
      throws IOException, InterruptedException {
    return server.ask("ps", Json.NULL).get("models").items().stream()
        .filter(
            running ->
                running.get("name").string().equalsIgnoreCase(model)
                    || running.get("name").string().equalsIgnoreCase(model + ":latest"))
        .findFirst()
        .map(running -> requireNonNullElse(running.get("context_length").integer(), 0L));
  }
}
