package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The value of an expression. Templates can see no other Java objects.
public sealed interface Value {

  /// Plain data.
  record Data(Json json) implements Value {}

  /// Data that prints as the text it was read from. That text is not searched for other JSON.
  record Document(String text, Json json) implements Value {}

  /// An object whose members are computed only when they are read.
  ///
  /// @param defined the result of `is defined`; the members can be read either way
  record Members(Function<String, Value> member, Supplier<Json> whole, boolean defined)
      implements Value {
    public Members(Function<String, Value> member, Supplier<Json> whole) {
      this(member, whole, true);
    }
  }

  /// An undefined value. Using it is an error, except with `default` or `is defined`.
  ///
  /// @param optional whether it may also be tested in a condition, where it is false
  record Missing(Diagnostic problem, boolean optional) implements Value {}

  static Value of(Json json) {
    return new Data(json);
  }

  static Value of(String text) {
    return new Data(new Json.Str(text));
  }

  static Value of(boolean truth) {
    return new Data(new Json.Bool(truth));
  }

  static Value missing(String message, @Nullable String help) {
    return new Missing(Diagnostic.error(message).help(help), false);
  }

  default boolean isDefined() {
    return this instanceof Members members ? members.defined : !(this instanceof Missing);
  }

  /// Throws a `DiagnosticException` if this is missing.
  default Json json() {
    return switch (this) {
      case Data(Json json) -> json;
      case Document(_, Json json) -> json;
      case Members(_, Supplier<Json> whole, _) -> whole.get();
      case Missing(Diagnostic problem, _) -> throw problem.failure();
    };
  }

  /// Throws a `DiagnosticException` if this is missing.
  default String text() {
    return this instanceof Document(String text, _) ? text : json().display();
  }
}
