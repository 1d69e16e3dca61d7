package dev.lok.json;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// An immutable JSON value. Reading a missing field or item returns [#NULL], so lookups can be
/// chained.
public sealed interface Json {
  Json NULL = new Null();

  /// JSON `null`, or a missing field or item.
  final class Null implements Json {
    private Null() {}
  }

  record Bool(boolean value) implements Json {}

  /// A number, with exactly the precision in which it was written.
  record Num(BigDecimal value) implements Json {}

  record Str(String value) implements Json {}

  record Arr(List<Json> items) implements Json {
    public Arr {
      items = List.copyOf(items);
    }
  }

  /// An object, which keeps its fields in insertion order.
  record Obj(Map<String, Json> fields) implements Json {
    public Obj {
      fields = JsonFields.copyOf(fields);
    }

    public Obj with(String name, Json value) {
      return new Obj(JsonFields.copyOf(fields).with(name, value));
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

    /// Returns this object with the fields of `more` added, replacing any with the same name.
    public Obj withAll(Json more) {
      return new Obj(JsonFields.copyOf(fields).withAll(more.fields()));
    }

    /// Returns this object without one field, or empty if it has no such field.
    public Optional<Obj> without(String name) {
      var fewer = new LinkedHashMap<>(fields);
      return fewer.remove(name) == null ? Optional.empty() : Optional.of(new Obj(fewer));
    }
  }

  static Obj object() {
    return new Obj(JsonFields.NONE);
  }

  static Json of(@Nullable String text) {
    return text == null ? NULL : new Str(text);
  }

  static Json of(long number) {
    return new Num(BigDecimal.valueOf(number));
  }

  static <T> Arr array(Collection<T> items, Function<T, ? extends Json> convert) {
    var converted = new ArrayList<Json>(items.size());
    for (T item : items) {
      converted.add(convert.apply(item));
    }
    return new Arr(converted);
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

  /// Returns an object's fields, or an empty map for any other value.
  default Map<String, Json> fields() {
    return Map.of();
  }

  /// Returns an array's items, or an empty list for any other value.
  default List<Json> items() {
    return List.of();
  }

  /// Returns the items of an array of strings.
  default List<String> texts() {
    return items().isEmpty() ? List.of() : items().stream().map(Json::string).toList();
  }

  /// Applies `change` to every string in this value.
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

  /// Returns a string's value, or an empty string for any other value.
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

  /// Returns a string unchanged, and any other value as JSON.
  default String display() {
    return this instanceof Str(String value) ? value : JsonText.compact(this);
  }
}
