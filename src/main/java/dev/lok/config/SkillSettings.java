package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.toml.TableReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The table `[skills]`.
///
/// @param allowedSources the patterns that a source must match, or null to allow any source
/// @param instructions the files that list the project's skills
/// @param collections sets of names and sources, by name
public record SkillSettings(
    @Nullable List<String> allowedSources,
    @Nullable Boolean publicSearch,
    OnWarn onWarn,
    List<String> instructions,
    Map<String, List<String>> collections) {
  /// What a warning of the security scan does. `ALLOW` and `WARN` both let the skill be installed.
  public enum OnWarn {
    ALLOW,
    WARN,
    FAIL
  }

  static SkillSettings read(TableReader fields) {
    fields.expect(
        List.of("allowed_sources", "public_search", "on_warn", "instructions", "collections"),
        Diagnostic.Severity.WARNING);
    TableReader sets = fields.table("collections");
    var collections = new LinkedHashMap<String, List<String>>();
    sets.entries()
        .forEach(
            entry -> collections.put(entry.key(), sets.strings(entry.key()).orElse(List.of())));
    return new SkillSettings(
        fields.strings("allowed_sources").orElse(null),
        fields.flag("public_search").orElse(null),
        fields.choice("on_warn", OnWarn.class).orElse(OnWarn.WARN),
        fields.strings("instructions").orElse(List.of()),
        collections);
  }
}
