package dev.lok.workflow;

import static dev.lok.toml.ValueType.schemaOf;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.json.JsonText;
import dev.lok.template.Template;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import dev.lok.toml.ValueType;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The value types that workflows need besides the plain ones in [ValueType].
final class StepValueTypes {
  static final ValueType<Template> TEMPLATE = ValueType.TEXT.parsedBy("template", Template::parse);

  /// [ActionReader] parses each value of the table.
  static final ValueType<TableReader> TEMPLATES =
      ValueType.TABLE.parsedBy("table of templates", table -> table);

  /// [ActionReader] parses the text, once it has checked that the script is not blank.
  static final ValueType<Node.Text> SCRIPT = ValueType.TEXT.parsedBy("script", text -> text);

  /// [ActionReader#expression] parses the text, because that needs the names of the steps.
  static final ValueType<Node> CONDITION =
      new ValueType<>("condition", schemaOf("string", "boolean"), StepValueTypes::flagOrText);

  static final ValueType<Node> LIST_OR_EXPRESSION =
      new ValueType<>(
          "list or expression",
          schemaOf("string", "array"),
          (table, name) ->
              table
                  .node(name)
                  .filter(Node.Array.class::isInstance)
                  .or(() -> flagOrText(table, name)));

  static final ValueType<Template> COUNT_OR_TEMPLATE =
      new ValueType<>(
          "integer, 1 or more, or template",
          schemaOf("integer", "string").with("minimum", 1),
          (table, name) ->
              table.node(name).orElse(null) instanceof Node.Text
                  ? TEMPLATE.reader().apply(table, name)
                  : table.count(name, 1).map(count -> Template.literal(Json.of(count))));

  static final ValueType<Node> SCRIPT_OR_FLAG =
      new ValueType<>(
          "script, language or boolean",
          schemaOf("string", "boolean"),
          (table, name) ->
              table.read(
                  name,
                  "a command, a language's name, or true",
                  node -> node instanceof Node.Text || node instanceof Node.Flag ? node : null));

  static final ValueType<Json> JSON_SCHEMA =
      new ValueType<>(
          "table, or JSON in a string",
          schemaOf("object", "string"),
          (table, name) ->
              table.read(
                  name,
                  "a JSON Schema, as a table or as JSON in a string",
                  node ->
                      switch (node) {
                        case Node.Table schema -> schema.toJson();
                        case Node.Text text -> jsonIn(text, table);
                        default -> null;
                      }));

  private StepValueTypes() {}

  private static Optional<Node> flagOrText(TableReader table, String name) {
    return table.node(name).filter(Node.Flag.class::isInstance).or(() -> table.text(name));
  }

  private static @Nullable Json jsonIn(Node.Text text, TableReader table) {
    JsonFinder.nestingProblem(text.text())
        .ifPresent(
            reason ->
                table.problems().add(Diagnostic.error(reason).at(text.span()).help("flatten it")));
    return JsonText.parse(text.text()).orElse(null);
  }
}
