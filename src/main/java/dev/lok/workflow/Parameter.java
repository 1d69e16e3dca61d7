package dev.lok.workflow;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.json.JsonText;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One `[args.NAME]` table.
public record Parameter(
    String name, String description, boolean required, @Nullable Json fallback, Span span) {
  static final List<String> KEYS = List.of("required", "default", "description");

  static Parameter read(String name, TableReader fields) {
    fields.expect(KEYS, Diagnostic.Severity.ERROR);
    Json fallback = fields.node("default").map(Node::toJson).orElse(null);
    boolean required = fields.flag("required").orElse(false);
    return new Parameter(
        name,
        fields.string("description").orElse(""),
        required && fallback == null,
        fallback,
        fields.span());
  }

  /// Text takes the type of the default, or else `flag=false` would be true.
  Json convert(Json given) {
    if (fallback == null
        || fallback instanceof Json.Str
        || !(given instanceof Json.Str(String text))) {
      return given;
    }
    return JsonText.parse(text)
        .filter(value -> value.getClass() == fallback.getClass())
        .orElseThrow(
            () ->
                Diagnostic.error(
                        "argument `"
                            + name
                            + "` cannot be `"
                            + MessageText.glimpse(text, 40)
                            + "`"
                            + JsonFinder.nestingProblem(text)
                                .map(reason -> ": " + reason)
                                .orElse(""))
                    .at(span)
                    .help("give a value of the same kind as its default, " + fallback.display())
                    .usageError());
  }

  public Json toJson() {
    return Json.object()
        .with("name", name)
        .with("description", description)
        .with("required", required)
        .with("default", requireNonNullElse(fallback, Json.NULL));
  }
}
