package dev.lok.json;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// An immutable JSON value. Reading a part that is not there gives [#NULL], so paths chain.
public sealed interface Json {
  Json NULL = new Null();

  /// `null`, or a part that is absent.
  final class Null implements Json {
    private Null() {}
  }

  /// `true` or `false`.
  record Bool(boolean value) implements Json {}

  /// A number, exactly as precise as it was written.
  record Num(BigDecimal value) implements Json {}

  /// A string.
  record Str(String value) implements Json {}

  /// An array.
  record Arr(List<Json> items) implements Json {
    public Arr {
      items = List.copyOf(items);
    }
  }

  /// An object, with its fields in the order of writing.
  record Obj(Map<String, Json> fields) implements Json {
    public Obj {
      fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    }

    public Obj with(String name, Json value) {
      var more = new LinkedHashMap<>(fields);
      more.put(name, value);
      return new Obj(more);
    }

    public Obj with(String name, @Nullable String value) {
      return with(name, of(value));
    }

    public Obj with(String name, @Nullable Number value) {
      return with(name, value == null ? NULL : new Num(new BigDecimal(value.toString())));
    }

    public Obj with(String name, boolean value) {
      return with(name, new Bool(value));
    }

    /// These fields, and then those of `more`, whose values win.
    public Obj withAll(Json more) {
      var all = new LinkedHashMap<>(fields);
      all.putAll(more.fields());
      return new Obj(all);
    }

    /// This object less one field, if it has that field.
    public Optional<Obj> without(String name) {
      var fewer = new LinkedHashMap<>(fields);
      return fewer.remove(name) == null ? Optional.empty() : Optional.of(new Obj(fewer));
    }
  }

  static Obj object() {
    return new Obj(Map.of());
  }

  static Json of(@Nullable String text) {
    return text == null ? NULL : new Str(text);
  }

  static Json of(long number) {
    return new Num(BigDecimal.valueOf(number));
  }

  static <T> Arr array(Collection<T> items, Function<T, ? extends Json> convert) {
    return new Arr(items.stream().<Json>map(convert).toList());
  }

  static Arr strings(Collection<String> items) {
    return array(items, Str::new);
  }

  default Json get(String name) {
    return fields().getOrDefault(name, NULL);
  }

  default Json get(int index) {
    return index >= 0 && index < items().size() ? items().get(index) : NULL;
  }

  /// The fields of an object; any other value has none.
  default Map<String, Json> fields() {
    return Map.of();
  }

  /// The items of an array; any other value has none.
  default List<Json> items() {
    return List.of();
  }

  /// The items of an array of strings.
  default List<String> texts() {
    return items().stream().map(Json::string).toList();
  }

  /// This value with each string in it changed.
  default Json mapText(UnaryOperator<String> change) {
    return switch (this) {
      case Str(String text) -> new Str(change.apply(text));
      case Arr(List<Json> items) -> array(items, item -> item.mapText(change));
      case Obj(Map<String, Json> fields) -> {
        var changed = new LinkedHashMap<String, Json>();
        fields.forEach((name, value) -> changed.put(name, value.mapText(change)));
        yield new Obj(changed);
      }
      case Null _, Bool _, Num _ -> this;
    };
  }

  /// The value of a string; empty for any other value.
  default String string() {
    return this instanceof Str(String value) ? value : "";
  }

  default @Nullable BigDecimal decimal() {
    return this instanceof Num(BigDecimal value) ? value : null;
  }

  default @Nullable Long integer() {
    return this instanceof Num(BigDecimal value) ? value.longValue() : null;
  }

  default boolean isTrue() {
    return this instanceof Bool(boolean value) && value;
  }

  default boolean isNull() {
    return this instanceof Null;
  }

  /// A string as it is, and anything else as JSON.
  default String display() {
    return this instanceof Str(String value) ? value : JsonText.compact(this);
  }
}
