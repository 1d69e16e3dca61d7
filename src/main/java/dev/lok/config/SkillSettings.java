package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.toml.TableReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The table `[skills]`.
///
/// @param allowedSources null allows any
/// @param instructions the files that list the project's skills
/// @param collections sets of names and sources, by name
public record SkillSettings(
    @Nullable List<String> allowedSources,
    @Nullable Boolean publicSearch,
    OnWarn onWarn,
    List<String> instructions,
    Map<String, List<String>> collections) {
  /// What a warning of the scan does. The first two both let the skill in.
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
