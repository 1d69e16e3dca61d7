package dev.lok.config;

import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import dev.lok.toml.Node;
import dev.lok.toml.TomlText;
import java.util.List;
import java.util.stream.IntStream;

/// One merged setting as it may be shown, with any secret hidden.
public record Setting(String key, Json value, Span origin) {

  public static List<Setting> all(ConfigFiles files) {
    return files.merged().leaves().entrySet().stream()
        .map(leaf -> of(leaf.getKey(), leaf.getValue()))
        .toList();
  }

  static Setting of(List<String> path, Node.Entry entry) {
    return new Setting(
        TomlText.key(path), hide(entry.key(), entry.value().toJson()), entry.keySpan());
  }

  /// Masks the secrets in a value. `name` is the value's key. For an item of a list it is the item
  /// before, as in `["--api-key", "…"]`.
  private static Json hide(String name, Json value) {
    return switch (value) {
      case Json.Str(String text) when Secrets.isSecretName(name) && !text.matches("\\$\\{\\w+}") ->
          Json.of(Secrets.MASK);
      case Json.Str(String text) -> Json.of(Secrets.maskSettings(text));
      case Json.Arr(List<Json> items) ->
          new Json.Arr(
              IntStream.range(0, items.size())
                  .mapToObj(
                      i ->
                          hide(
                              value.get(i - 1).string().replaceAll("(?s).*\\s.*", ""),
                              items.get(i)))
                  .toList());
      default -> value;
    };
  }
}
