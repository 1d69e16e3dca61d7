package dev.lok.template;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The rules for truth, equality, order and membership of values.
///
/// Step outputs and arguments are text. So text that spells a number counts as that number, and
/// JSON inside text can be read as data.
public final class ValueRules {
  /// This is twice the limit of a step's output, so that two such outputs fit in one prompt.
  static final int MOST_CHARS = 128 << 20;

  private static final String FLATTEN = "flatten it in the step that produces it";
  private static final Pattern NUMBER = Pattern.compile("\\s*[-+]?\\d{1,100}(\\.\\d{1,100})?\\s*");

  private ValueRules() {}

  /// The field `name` of the JSON object in some text.
  public static Value fieldIn(Optional<Json> found, String text, String name) {
    return found
        .map(json -> member(Value.of(json), Json.of(name)))
        .or(() -> JsonFinder.nestingProblem(text).map(reason -> Value.missing(reason, FLATTEN)))
        .orElseGet(
            () ->
                Value.missing(
                    "there is no JSON object to take `"
                        + name
                        + "` from in \""
                        + MessageText.glimpse(text, 60)
                        + "\"",
                    "ask for JSON and set `output_schema`, or add `| default(…)`"));
  }

  static Value member(Value owner, Json key) {
    if (owner instanceof Value.Missing) {
      return owner;
    }
    String name = key.display();
    if (owner instanceof Value.Members members) {
      return members.member().apply(name);
    }
    Json json = owner.json();
    if (key instanceof Json.Num(BigDecimal number) && !(json instanceof Json.Obj)) {
      List<Json> items = items(owner);
      int index = number.intValue() + (number.signum() < 0 ? items.size() : 0);
      return index >= 0 && index < items.size()
          ? Value.of(items.get(index))
          : Value.missing(
              "there is no item " + name + " in a list of " + items.size(), "items count from 0");
    }
    return switch (json) {
      case Json.Obj(Map<String, Json> fields) when fields.containsKey(name) ->
          Value.of(json.get(name));
      case Json.Obj(Map<String, Json> fields) ->
          Value.missing(
              "there is no field `" + name + "`", TypoSuggester.help(name, fields.keySet()));
      case Json.Str(String text) ->
          fieldIn(JsonFinder.object(searchable(owner)).map(JsonFinder.Found::value), text, name);
      default ->
          Value.missing(
              describe(json) + " has no field `" + name + "`",
              "pick an item first, or use `map(attribute='" + name + "')`");
    };
  }

  static boolean isTrue(Value value) {
    if (value instanceof Value.Missing missing && missing.optional()) {
      return false;
    }
    return switch (value.json()) {
      case Json.Null _ -> false;
      case Json.Bool(boolean truth) -> truth;
      case Json.Num(BigDecimal number) -> number.signum() != 0;
      case Json.Str(String text) -> !text.isEmpty();
      case Json.Arr(List<Json> items) -> !items.isEmpty();
      case Json.Obj(Map<String, Json> fields) -> !fields.isEmpty();
    };
  }

  static boolean equal(Value left, Value right) {
    Json a = left.json();
    Json b = right.json();
    if ((a instanceof Json.Num || b instanceof Json.Num) && isNumber(a) && isNumber(b)) {
      return number(left).compareTo(number(right)) == 0;
    }
    return (a instanceof Json.Str || b instanceof Json.Str)
        ? left.text().equals(right.text())
        : a.equals(b);
  }

  static int compare(Value left, Value right) {
    boolean text = left.json() instanceof Json.Str && right.json() instanceof Json.Str;
    return text && !(isNumber(left.json()) && isNumber(right.json()))
        ? left.text().compareTo(right.text())
        : number(left).compareTo(number(right));
  }

  static boolean isIn(Value part, Value whole) {
    String text = part.text();
    if (whole instanceof Value.Document) {
      return whole.text().contains(text); // Setting `output_format` must not change a condition.
    }
    return switch (whole.json()) {
      case Json.Arr(List<Json> items) ->
          items.stream().anyMatch(item -> equal(part, Value.of(item)));
      case Json.Obj(Map<String, Json> fields) -> fields.containsKey(text);
      default -> whole.text().contains(text);
    };
  }

  static BigDecimal number(Value value) {
    Json json = value.json();
    if (!isNumber(json)) {
      throw problem(describe(json) + " is not a number", "compare text with == or `in`");
    }
    return json instanceof Json.Num(BigDecimal number)
        ? number
        : new BigDecimal(json.string().strip());
  }

  static Value of(BigDecimal number) {
    if (number.precision() > 1000 || Math.abs(number.scale()) > 1000) {
      throw problem("the number has more than 1000 digits", null);
    }
    return Value.of(new Json.Num(number));
  }

  static Value ofItems(Stream<? extends Json> items) {
    return Value.of(new Json.Arr(items.<Json>map(item -> item).toList()));
  }

  /// The items that a loop visits: a list's items, an object's keys, or the JSON array in some
  /// text.
  static List<Json> items(Value value) {
    Json json = value.json();
    return switch (json) {
      case Json.Arr(List<Json> items) -> items;
      case Json.Obj(Map<String, Json> fields) -> Json.strings(fields.keySet()).items();
      case Json.Str(String text) when text.isBlank() -> List.of();
      default ->
          JsonFinder.array(searchable(value))
              .map(found -> found.value().items())
              .orElseThrow(
                  () ->
                      JsonFinder.nestingProblem(searchable(value))
                          .map(reason -> problem(reason, FLATTEN))
                          .orElseGet(
                              () ->
                                  problem(
                                      describe(json) + " is not a list",
                                      "split text with `| lines`, or name the field that holds the list")));
    };
  }

  static void checkSize(long characters) {
    if (characters > MOST_CHARS) {
      throw problem(
          "the text passes the limit of " + (MOST_CHARS >> 20) + " MiB",
          "shorten a value with `| truncate_chars(N)`");
    }
  }

  /// Creates an error without a position. [Evaluator] adds the position.
  static DiagnosticException problem(String message, @Nullable String help) {
    return Diagnostic.error(message).help(help).failure();
  }

  private static String searchable(Value value) {
    return value instanceof Value.Document ? "" : value.json().string();
  }

  private static boolean isNumber(Json json) {
    return json instanceof Json.Num || NUMBER.matcher(json.string()).matches();
  }

  private static String describe(Json json) {
    return switch (json) {
      case Json.Arr _ -> "a list";
      case Json.Obj _ -> "an object";
      case Json.Str(String text) ->
          "\"" + MessageText.glimpse(text.strip().replace("\n", "\\n"), 60) + "\"";
      default -> json.display();
    };
  }
}
