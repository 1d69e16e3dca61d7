package dev.lok.template;

import java.time.Clock;
import java.util.Map;
import java.util.function.Function;

/// The names that a template can use, and the clock of `strftime`.
public record Scope(Function<String, Value> names, Clock clock) {

  public Scope with(String name, Value value) {
    return with(Map.of(name, value));
  }

  Scope with(Map<String, Value> more) {
    return new Scope(
        name -> {
          Value value = more.get(name);
          return value != null ? value : names.apply(name);
        },
        clock);
  }
}
