package dev.lok.template;

import static java.util.Objects.requireNonNull;

import dev.lok.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Parses one expression by recursive descent, with Jinja's precedence.
final class ExprParser {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");

  /// After `steps.` or `args.`, every hyphen belongs to the name: `steps.step-1`.
  private static final Pattern LABEL =
      Pattern.compile("[\\p{L}\\p{N}_]++(?:-++[\\p{L}\\p{N}_]++)*+");

  /// In other names a hyphen belongs to the name only before a letter, so `loop.index-1` still
  /// subtracts.
  private static final Pattern FIELD =
      Pattern.compile("\\d{1,9}+(?![\\p{L}_])|[\\p{L}\\p{N}_]++(?:-\\p{L}[\\p{L}\\p{N}_]*+)*+");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,100}(\\.\\d{1,100})?");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{\\s*(steps|args?|env|item)\\b");
  private static final Set<String> KEYWORDS = Set.of("and", "or", "not", "in", "is", "if", "else");
  private static final List<List<String>> ARITHMETIC =
      List.of(List.of("+", "-"), List.of("~"), List.of("*", "//", "/", "%"));

  /// Evaluation recurses once for each operator, so this limit prevents a stack overflow.
  private static final int MOST_OPERATORS = 500;

  private final Tokenizer tokenizer;
  private final @Nullable Predicate<String> isStep;
  private final CallParser calls;
  private int operators;

  /// @param isStep tells step names in a condition, where `steps.` may be left out; null in a
  ///   template
  ExprParser(Tokenizer tokenizer, @Nullable Predicate<String> isStep) {
    this.tokenizer = tokenizer;
    this.isStep = isStep;
    this.calls = new CallParser(tokenizer, this);
  }

  ExprNode expression() {
    return tokenizer.nested(
        () -> {
          ExprNode then = or();
          if (!tokenizer.take("if")) {
            return then;
          }
          ExprNode test = or();
          ExprNode otherwise =
              tokenizer.take("else")
                  ? expression()
                  : new ExprNode.Literal(Json.of(""), test.range());
          return new ExprNode.Choice(test, then, otherwise, from(then));
        });
  }

  /// Parses an expression that stops before `if`, as the list of a `for` tag does.
  ExprNode or() {
    ExprNode left = and();
    while (tokenizer.take("or")) {
      left = new ExprNode.Logic(left, false, and(), from(left));
    }
    return left;
  }

  private ExprNode and() {
    ExprNode left = not();
    while (tokenizer.take("and")) {
      left = new ExprNode.Logic(left, true, not(), from(left));
    }
    return left;
  }

  private ExprNode not() {
    int start = tokenizer.next();
    return tokenizer.take("not")
        ? new ExprNode.Not(tokenizer.nested(this::not), tokenizer.since(start))
        : comparison();
  }

  private ExprNode comparison() {
    ExprNode left = arithmetic(0);
    boolean negated = tokenizer.take("not");
    for (String operator :
        negated
            ? List.of("in", "contains")
            : List.of("==", "!=", "<=", ">=", "<", ">", "in", "contains")) {
      if (tokenizer.take(operator)) {
        ExprNode test = infix(operator, left, arithmetic(0));
        return negated ? new ExprNode.Not(test, test.range()) : test;
      }
    }
    if (negated) {
      throw tokenizer.unexpected("`in`");
    }
    return left;
  }

  private ExprNode arithmetic(int level) {
    if (level == ARITHMETIC.size()) {
      return filtered(signed());
    }
    ExprNode left = arithmetic(level + 1);
    while (!endsTag()) {
      Optional<String> operator =
          ARITHMETIC.get(level).stream().filter(tokenizer::take).findFirst();
      if (operator.isEmpty()) {
        break;
      }
      left = infix(operator.get(), left, arithmetic(level + 1));
    }
    return left;
  }

  private boolean endsTag() {
    return tokenizer.sees("%}") || tokenizer.sees("-%}") || tokenizer.sees("-}}");
  }

  private ExprNode signed() {
    int start = tokenizer.next();
    return tokenizer.take("-")
        ? infix(
            "-",
            new ExprNode.Literal(Json.of(0), tokenizer.since(start)),
            tokenizer.nested(this::signed))
        : members(primary());
  }

  private ExprNode filtered(ExprNode subject) {
    ExprNode value = subject;
    while (true) {
      if (!tokenizer.sees("||") && tokenizer.take("|")) {
        value = members(calls.call(calls.lookUp("filter", Filters.ALL), value));
      } else if (tokenizer.take("is")) {
        boolean negated = tokenizer.take("not");
        Operation test = calls.lookUp("test", Operators.TESTS);
        value =
            test.parameters().isEmpty() || tokenizer.sees("(")
                ? calls.call(test, value)
                : new ExprNode.Apply(test, List.of(value, signed()), from(value));
        value = negated ? new ExprNode.Not(value, value.range()) : value;
      } else {
        return value;
      }
    }
  }

  private ExprNode members(ExprNode owner) {
    ExprNode value = owner;
    while (true) {
      if (tokenizer.take(".")) {
        int start = tokenizer.next();
        boolean label =
            value instanceof ExprNode.Name(String root, _) && root.matches("steps|args?");
        String name = tokenizer.expect(label ? LABEL : FIELD, "a name after the dot");
        if (tokenizer.sees("(")) {
          throw tokenizer.error(
              "values have no methods", start, name.length(), "use a filter, as in `value | trim`");
        }
        Json key =
            !label && name.matches("\\d{1,9}") ? Json.of(Long.parseLong(name)) : Json.of(name);
        value =
            new ExprNode.Member(
                value, new ExprNode.Literal(key, tokenizer.since(start)), from(value));
      } else if (tokenizer.take("[")) {
        value = subscript(value);
      } else {
        return value;
      }
    }
  }

  private ExprNode subscript(ExprNode owner) {
    ExprNode index = tokenizer.sees(":") ? absent() : expression();
    ExprNode end = tokenizer.take(":") ? tokenizer.sees("]") ? absent() : expression() : null;
    tokenizer.expect("]");
    return end == null
        ? new ExprNode.Member(owner, index, from(owner))
        : new ExprNode.Apply(Operators.SLICE, List.of(owner, index, end), from(owner));
  }

  private ExprNode primary() {
    int start = tokenizer.next();
    if (tokenizer.sees("'") || tokenizer.sees("\"")) {
      String text = tokenizer.quoted();
      if (isStep != null && PLACEHOLDER.matcher(text).find()) {
        throw tokenizer.error(
            "a placeholder inside quotes is only text here",
            start,
            text.length() + 2,
            "write the value alone, as in steps.a.output == 'x'");
      }
      return new ExprNode.Literal(Json.of(text), tokenizer.since(start));
    }
    if (isStep != null && tokenizer.take("{{")) {
      return enclosed("}}");
    }
    if (tokenizer.take("(")) {
      return enclosed(")");
    }
    if (tokenizer.take("[")) {
      var items = new ArrayList<ExprNode>();
      tokenizer.separated("]", () -> items.add(expression()));
      return new ExprNode.ListOf(items, tokenizer.since(start));
    }
    if (tokenizer.take("{")) {
      var fields = new LinkedHashMap<String, ExprNode>();
      tokenizer.separated("}", () -> fields.put(key(), expression()));
      return new ExprNode.TableOf(fields, tokenizer.since(start));
    }
    Optional<ExprNode> step = bareStep();
    if (step.isPresent()) {
      return step.get();
    }
    String number = tokenizer.take(NUMBER);
    return number.isEmpty()
        ? named()
        : new ExprNode.Literal(new Json.Num(new BigDecimal(number)), tokenizer.since(start));
  }

  /// Parses `scan.output` as `steps.scan.output`. Workflows for the original lok use this short
  /// form.
  private Optional<ExprNode> bareStep() {
    int start = tokenizer.next();
    String name = tokenizer.take(LABEL);
    boolean isRoot = name.matches("steps|args?|env|item|previous|project|ecosystem|workflow");
    if (isStep != null && isStep.test(name) && tokenizer.sees(isRoot ? ".output" : ".")) {
      ExprNode.Range range = tokenizer.since(start);
      return Optional.of(
          new ExprNode.Member(
              new ExprNode.Name("steps", range),
              new ExprNode.Literal(Json.of(name), range),
              range));
    }
    tokenizer.moveTo(start);
    return Optional.empty();
  }

  private ExprNode named() {
    int start = tokenizer.next();
    String name = tokenizer.expect(NAME, "a value");
    if (KEYWORDS.contains(name)) {
      tokenizer.moveTo(start);
      throw tokenizer.unexpected("a value");
    }
    if (tokenizer.sees("(")) {
      tokenizer.moveTo(start);
      Operation function = calls.lookUp("function", Operators.FUNCTIONS);
      tokenizer.expect("(");
      ExprNode first = expression();
      if (!tokenizer.sees(")")) {
        tokenizer.expect(",");
      }
      return calls.arguments(function, first, start);
    }
    return switch (name) {
      case "true", "True", "false", "False" ->
          new ExprNode.Literal(
              new Json.Bool(name.equalsIgnoreCase("true")), tokenizer.since(start));
      case "none", "None", "null" -> new ExprNode.Literal(Json.NULL, tokenizer.since(start));
      default -> new ExprNode.Name(name, tokenizer.since(start));
    };
  }

  private String key() {
    String key =
        tokenizer.sees("'") || tokenizer.sees("\"")
            ? tokenizer.quoted()
            : tokenizer.expect(NAME, "a key");
    tokenizer.expect(":");
    return key;
  }

  private ExprNode enclosed(String closer) {
    ExprNode inner = expression();
    tokenizer.expect(closer);
    return inner;
  }

  private ExprNode infix(String operator, ExprNode left, ExprNode right) {
    return new ExprNode.Apply(
        requireNonNull(Operators.INFIX.get(operator)), List.of(left, right), from(left));
  }

  ExprNode absent() {
    return new ExprNode.Literal(Json.NULL, tokenizer.since(tokenizer.position()));
  }

  /// The range from the start of `first` to the last token that was read.
  ExprNode.Range from(ExprNode first) {
    if (++operators > MOST_OPERATORS) {
      throw tokenizer.error(
          "the expression has more than " + MOST_OPERATORS + " operators",
          first.range().start(),
          1,
          "split it with {% set %}");
    }
    return tokenizer.since(first.range().start());
  }
}
