package dev.lok.run;

import dev.lok.json.Json;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Reads the optional values of a run's stored `settings`.
final class SettingsJson {
  private SettingsJson() {}

  static @Nullable String text(Json settings, String key) {
    return settings.get(key).isNull() ? null : settings.get(key).string();
  }

  static @Nullable Path path(Json settings, String key) {
    String text = text(settings, key);
    return text == null ? null : Path.of(text);
  }
}
