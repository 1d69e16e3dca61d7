package dev.lok.edit;

import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/// The usual command that checks a project of each language, from `checks.toml`.
public final class DefaultVerifyCommands {
  private static final Json ALL = TomlText.data("edit/checks.toml");

  private DefaultVerifyCommands() {}

  public static Optional<String> ofLanguage(String name) {
    return ALL.get("check").items().stream()
        .filter(check -> check.get("names").texts().contains(name))
        .findFirst()
        .map(check -> check.get("command").string());
  }

  /// The check of the first language whose marker is in the folder.
  public static Optional<String> detect(Path folder) {
    return ALL.get("check").items().stream()
        .filter(
            check ->
                check.get("markers").texts().stream().map(folder::resolve).anyMatch(Files::exists))
        .findFirst()
        .map(check -> check.get("command").string());
  }
}
