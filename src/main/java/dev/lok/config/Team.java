package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.toml.TableReader;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Roles and a check for one kind of project, which marker files give away.
public record Team(
    String name,
    String description,
    List<String> detect,
    @Nullable String verify,
    Map<String, Role.Layer> roles) {

  static Team read(String name, TableReader fields, Diagnostics problems) {
    fields.expect(List.of("description", "detect", "verify", "roles"), Diagnostic.Severity.WARNING);
    return new Team(
        name,
        fields.string("description").orElse(""),
        fields.strings("detect").orElse(List.of()),
        fields.string("verify").orElse(null),
        fields.named(
            "roles", (_, role) -> Role.Layer.read(role, Diagnostic.Severity.WARNING, problems)));
  }
}
