package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.toml.TableReader;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// One `[teams.NAME]` table: roles and a verify command for one kind of project. lok recognises
/// such a project by the marker files in `detect`.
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
