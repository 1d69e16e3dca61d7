package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.toml.TableReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The table `[conductor]`.
///
/// @param maxRounds how often the conductor is asked at most
/// @param maxTokens its longest answer; null leaves that to its backend
public record ConductorSettings(int maxRounds, @Nullable Integer maxTokens) {
  static ConductorSettings read(TableReader fields) {
    fields.expect(List.of("max_rounds", "max_tokens"), Diagnostic.Severity.WARNING);
    return new ConductorSettings(
        fields.count("max_rounds", 1).orElse(5), fields.count("max_tokens", 1).orElse(null));
  }

  public Json toJson() {
    return Json.object().with("max_rounds", maxRounds).with("max_tokens", maxTokens);
  }
}
