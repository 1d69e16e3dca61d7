package dev.lok.json;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/// The fields of a [Json.Obj], in order. They never change, so an object takes them without a copy.
final class JsonFields extends AbstractMap<String, Json> {
  static final JsonFields NONE = new JsonFields(new LinkedHashMap<>());

  private final Map<String, Json> fields;

  private JsonFields(Map<String, Json> fields) {
    this.fields = fields;
  }

  static JsonFields copyOf(Map<String, Json> fields) {
    return fields instanceof JsonFields same ? same : new JsonFields(new LinkedHashMap<>(fields));
  }

  JsonFields with(String name, Json value) {
    var more = new LinkedHashMap<>(fields);
    more.put(name, value);
    return new JsonFields(more);
  }

  JsonFields withAll(Map<String, Json> others) {
    var all = new LinkedHashMap<>(fields);
    others.forEach(all::put);
    return new JsonFields(all);
  }

  @Override
  public int size() {
    return fields.size();
  }

  @Override
  public boolean containsKey(@Nullable Object name) {
    return fields.containsKey(name);
  }

  @Override
  public @Nullable Json get(@Nullable Object name) {
    return fields.get(name);
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super Json> action) {
    fields.forEach(action);
  }

  @Override
  public Set<Entry<String, Json>> entrySet() {
    return Collections.unmodifiableMap(fields).entrySet();
  }
}
