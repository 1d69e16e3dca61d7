package dev.lok.template;

import dev.lok.json.Json;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/// An operator, filter or test.
///
/// @param parameters the names of the operands after the first; a name that ends in `?` is optional
/// @param guards whether the operation accepts a missing first operand
record Operation(
    String name, List<String> parameters, boolean guards, Function<Operands, Value> body) {

  /// `signature` is the name and then the parameters, with spaces between.
  static Operation of(String signature, Function<Operands, Value> body) {
    List<String> words = List.of(signature.split(" "));
    return new Operation(words.getFirst(), words.subList(1, words.size()), false, body);
  }

  static Map<String, Operation> table(Operation... operations) {
    var table = new TreeMap<String, Operation>();
    Stream.of(operations).forEach(operation -> table.put(operation.name, operation));
    return Collections.unmodifiableMap(table);
  }

  Operation guarding() {
    return new Operation(name, parameters, true, body);
  }

  /// The values that an operation is applied to. An operand that was left out reads as JSON's null.
  record Operands(List<Value> values, Clock clock) {
    Value get(int index) {
      return index < values.size() ? values.get(index) : Value.of(Json.NULL);
    }

    Json json(int index) {
      return get(index).json();
    }

    String text(int index) {
      return get(index).text();
    }

    String text(int index, String otherwise) {
      return json(index).isNull() ? otherwise : text(index);
    }

    BigDecimal number(int index) {
      return ValueRules.number(get(index));
    }

    /// Reads an operand as a count, limited to a size that cannot exhaust memory.
    int count(int index, int otherwise) {
      return json(index).isNull()
          ? otherwise
          : number(index)
              .max(BigDecimal.valueOf(-ValueRules.MOST_CHARS))
              .min(BigDecimal.valueOf(ValueRules.MOST_CHARS))
              .intValue();
    }

    List<Json> items(int index) {
      return ValueRules.items(get(index));
    }
  }
}
