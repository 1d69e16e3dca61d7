package dev.lok.template;

import dev.lok.diagnostic.TypoSuggester;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/// Parses the use of a filter, test or function, and binds its arguments.
record CallParser(Tokenizer tokenizer, ExprParser parser) {
  private static final Pattern KEYWORD_ARGUMENT = Pattern.compile("\\w++\\s*+=(?!=)");

  Operation lookUp(String what, Map<String, Operation> table) {
    int start = tokenizer.next();
    String name = tokenizer.expect(ExprParser.NAME, "the name of a " + what);
    Operation operation = table.get(name);
    if (operation == null) {
      throw tokenizer.error(
          "there is no " + what + " `" + name + "`",
          start,
          name.length(),
          TypoSuggester.help(name, table.keySet()));
    }
    return operation;
  }

  ExprNode call(Operation operation, ExprNode subject) {
    return tokenizer.take("(")
        ? arguments(operation, subject, subject.range().start())
        : bound(operation, subject, new TreeMap<>(), subject.range().start());
  }

  /// Reads arguments up to `)`, each by position or as `name=value`.
  ExprNode arguments(Operation operation, ExprNode subject, int start) {
    List<String> names =
        operation.parameters().stream().map(name -> name.replace("?", "")).toList();
    var given = new TreeMap<Integer, ExprNode>();
    tokenizer.separated(
        ")",
        () -> {
          int at = tokenizer.next();
          String keyword = tokenizer.take(KEYWORD_ARGUMENT).replaceAll("[\\s=]", "");
          int index = keyword.isEmpty() ? given.size() : names.indexOf(keyword);
          if (index < 0 || index >= names.size() || given.put(index, parser.expression()) != null) {
            throw tokenizer.error(
                "`" + operation.name() + "` does not take this argument",
                at,
                1,
                "it takes: " + (names.isEmpty() ? "nothing" : String.join(", ", names)));
          }
        });
    return bound(operation, subject, given, start);
  }

  private ExprNode bound(
      Operation operation, ExprNode subject, SortedMap<Integer, ExprNode> given, int start) {
    var operands = new ArrayList<>(List.of(subject));
    for (int i = 0; i < operation.parameters().size(); i++) {
      String parameter = operation.parameters().get(i);
      if (!given.containsKey(i) && !parameter.endsWith("?")) {
        throw tokenizer.error(
            "`" + operation.name() + "` needs its argument `" + parameter + "`",
            start,
            tokenizer.since(start).end() - start,
            null);
      }
      if (!given.tailMap(i).isEmpty()) {
        operands.add(given.getOrDefault(i, parser.absent()));
      }
    }
    return new ExprNode.Apply(
        operation, operands, new ExprNode.Range(start, parser.from(subject).end()));
  }
}
