package dev.lok.backend;

import dev.lok.json.Json;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// One question. What it leaves null comes from the backend's settings.
///
/// @param schema a JSON Schema, for a backend that can hold its model to one
public record Request(
    String prompt,
    @Nullable String system,
    @Nullable String model,
    @Nullable Json schema,
    @Nullable Duration timeout,
    @Nullable Integer maxTokens) {
  public Request withSchema(@Nullable Json other) {
    return new Request(prompt, system, model, other, timeout, maxTokens);
  }

  public Request withPrompt(String other) {
    return new Request(other, system, model, schema, timeout, maxTokens);
  }
}
