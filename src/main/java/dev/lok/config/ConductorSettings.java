package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.toml.TableReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The table `[conductor]`.
///
/// @param maxRounds the most times that the conductor is asked
/// @param maxTokens the conductor's longest answer, or null to use its backend's limit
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
