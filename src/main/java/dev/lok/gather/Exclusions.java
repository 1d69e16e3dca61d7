package dev.lok.gather;

import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import dev.lok.secret.SecretPatterns;
import dev.lok.toml.TomlText;
import java.util.regex.Pattern;

/// Identifies the files that lok does not send, because they contain secrets or are generated.
public final class Exclusions {
  static final String IGNORED = "ignored by git";
  static final String SECRET = "it may hold secrets";

  private static final Json RULES = TomlText.data("gather/exclusions.toml");
  private static final Pattern GENERATED_PATH = paths("generated");

  private Exclusions() {}

  public static boolean isSecret(String path) {
    return SecretPatterns.isFile(path);
  }

  static boolean isGenerated(String path) {
    return GENERATED_PATH.matcher(path).find();
  }

  public static boolean holdsKey(String text) {
    return SecretPatterns.holdsPrivateKey(text);
  }

  private static Pattern paths(String rule) {
    return Pattern.compile(
        RULES.get(rule).texts().stream().collect(joining("|", "(?i)(^|/)(", ")$")));
  }
}
