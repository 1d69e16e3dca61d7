package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.toml.TableReader;
import java.util.List;

/// One `[profiles.NAME]` table: a choice of hubs, and the author of commits to them. A text that is
/// not set is empty.
public record Profile(List<String> hubs, String name, String email) {
  public static final Profile NONE = new Profile(List.of(), "", "");

  static Profile read(TableReader fields) {
    fields.expect(List.of("hubs", "name", "email"), Diagnostic.Severity.WARNING);
    return new Profile(
        fields.strings("hubs").orElse(List.of()),
        fields.string("name").orElse(""),
        fields.string("email").orElse(""));
  }
}
