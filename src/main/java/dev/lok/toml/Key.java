package dev.lok.toml;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// One key of a TOML table. [TableReader] reads a value by it, and the reference describes it.
///
/// @param <T> the Java type of the key's value
public interface Key<T> {
  /// The key's name, followed by its aliases.
  List<String> names();

  ValueType<T> valueType();

  /// The value when the key is left out, or null if no fixed value applies.
  @Nullable T defaultValue();

  /// What the key does, in Markdown, for the reference and the JSON Schema.
  String description();

  default String name() {
    return names().getFirst();
  }

  static <T> Key<T> of(String name, ValueType<T> valueType, String description) {
    return new Plain<>(List.of(name), valueType, null, description);
  }

  static <T> Key<T> of(String name, ValueType<T> valueType, T defaultValue, String description) {
    return new Plain<>(List.of(name), valueType, defaultValue, description);
  }

  /// Every name and alias of the keys, in order.
  static List<String> namesOf(List<? extends Key<?>> keys) {
    return keys.stream().flatMap(key -> key.names().stream()).toList();
  }

  /// A key that carries nothing more than this interface asks for.
  record Plain<T>(
      List<String> names, ValueType<T> valueType, @Nullable T defaultValue, String description)
      implements Key<T> {}
}
