package dev.lok.toml;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/// The values that a [Key] accepts.
///
/// @param label what the reference calls these values
/// @param schema the JSON Schema that accepts the same values
/// @param reader reads the value under a name, and reports one that it does not accept
public record ValueType<T>(
    String label, Json.Obj schema, BiFunction<TableReader, String, Optional<T>> reader) {

  public static final ValueType<String> STRING =
      new ValueType<>("text", schemaOf("string"), TableReader::string);

  /// Text that keeps its position in the file, for error messages.
  public static final ValueType<Node.Text> TEXT =
      new ValueType<>("text", schemaOf("string"), TableReader::text);

  public static final ValueType<List<Node.Text>> TEXTS =
      new ValueType<>(
          "list of text",
          schemaOf("array", "string").with("items", schemaOf("string")),
          TableReader::texts);

  public static final ValueType<Boolean> FLAG =
      new ValueType<>("boolean", schemaOf("boolean"), TableReader::flag);

  /// Text such as `"90s"`, or a number of milliseconds.
  public static final ValueType<Duration> DURATION =
      new ValueType<>(
          "duration",
          schemaOf("number", "string")
              .with("minimum", 0)
              .with("pattern", "^(\\s*\\d+(\\.\\d+)?\\s*(ms|s|m|h|d)\\s*)+$"),
          (table, name) -> table.duration(name, ChronoUnit.MILLIS));

  /// A table. One that is left out reads as empty.
  public static final ValueType<TableReader> TABLE =
      new ValueType<>("table", schemaOf("object"), (table, name) -> Optional.of(table.table(name)));

  public static ValueType<Integer> count(int least) {
    return new ValueType<>(
        "integer, " + least + " or more",
        schemaOf("integer").with("minimum", least),
        (table, name) -> table.count(name, least));
  }

  /// One of an enum's constants, written in lower case.
  public static <E extends Enum<E>> ValueType<E> choice(Class<E> type) {
    ValueType<?> words =
        oneOf(Stream.of(type.getEnumConstants()).map(MessageText::keyword).toList());
    return new ValueType<>(words.label, words.schema, (table, name) -> table.choice(name, type));
  }

  public static ValueType<Node.Text> oneOf(List<String> words) {
    return new ValueType<>(
        "`" + String.join("`, `", words) + "`",
        schemaOf("string").with("enum", Json.strings(words)),
        (table, name) -> table.oneOf(name, words));
  }

  /// Accepts the same TOML values and passes each to `parser`. If the parser throws a
  /// `DiagnosticException`, the problem is reported and the key counts as absent.
  public <R> ValueType<R> parsedBy(String newLabel, Function<T, R> parser) {
    return new ValueType<>(
        newLabel,
        schema,
        (table, name) ->
            reader
                .apply(table, name)
                .flatMap(value -> table.problems().attempt(() -> parser.apply(value))));
  }

  /// The JSON Schema that accepts any value of the given JSON types.
  public static Json.Obj schemaOf(String... types) {
    return Json.object()
        .with("type", types.length == 1 ? Json.of(types[0]) : Json.strings(List.of(types)));
  }
}
