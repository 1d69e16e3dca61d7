package dev.lok.workflow;

import static java.util.Objects.requireNonNullElse;

import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.json.JsonSchema;
import dev.lok.json.JsonText;
import dev.lok.review.Review;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The format and the schema that a step's output must fit.
public record OutputSpec(Format format, @Nullable JsonSchema schema) {
  public static final OutputSpec TEXT = new OutputSpec(Format.TEXT, null);

  /// The values of `output_format`.
  public enum Format {
    TEXT,
    JSON,
    JSON_ARRAY,
    JSONL,
    LINES
  }

  /// The result of reading an output.
  public sealed interface Reading {}

  /// The output fits. `text` is the part of it that was used, and `data` is null for plain text.
  public record Fit(String text, @Nullable Json data) implements Reading {}

  /// The output does not fit, for these reasons.
  public record Misfit(List<String> problems) implements Reading {}

  /// Returns the review schema for a `findings` query that has no schema of its own, and otherwise
  /// this spec.
  OutputSpec orThatOf(Action action) {
    return schema == null
            && action instanceof Action.Query query
            && query.selector().consensus() == Consensus.FINDINGS
        ? new OutputSpec(Format.JSON, Review.schema())
        : this;
  }

  public Reading read(String output) {
    Reading reading =
        switch (format) {
          case TEXT -> new Fit(output, null);
          case JSON -> document(output, schema == null ? "" : schema.source().get("type").string());
          case JSON_ARRAY -> document(output, "array");
          case JSONL -> documents(output);
          case LINES ->
              new Fit(
                  output, Json.strings(output.lines().filter(line -> !line.isBlank()).toList()));
        };
    if (schema != null && reading instanceof Fit fit) {
      List<String> problems = schema.violations(requireNonNullElse(fit.data, Json.of(output)));
      return problems.isEmpty()
          ? fit
          : laterFit(output, schema).orElse(new Misfit(problems.stream().limit(20).toList()));
    }
    return reading;
  }

  /// Looks for another JSON value that fits. Models often repeat the schema before they answer, and
  /// the schema is found first because it is longer.
  private Optional<Reading> laterFit(String output, JsonSchema wanted) {
    if (format != Format.JSON) {
      return Optional.empty();
    }
    return JsonFinder.candidates(output, "{")
        .skip(1)
        .limit(20)
        .filter(
            found ->
                !found.value().fields().isEmpty() && wanted.violations(found.value()).isEmpty())
        .findFirst()
        .map(found -> new Fit(found.text(), found.value()));
  }

  private static Reading document(String output, String type) {
    Optional<JsonFinder.Found> found =
        switch (type) {
          case "array" -> JsonFinder.array(output);
          case "object" -> JsonFinder.object(output);
          default ->
              JsonText.parse(output)
                  .map(whole -> new JsonFinder.Found(whole, output.strip()))
                  .or(() -> JsonFinder.any(output));
        };
    String wanted = type.equals("array") || type.equals("object") ? "JSON " + type : "JSON";
    return found
        .<Reading>map(json -> new Fit(json.text(), json.value()))
        .orElseGet(() -> unreadable(output, "there is no valid " + wanted + " in it"));
  }

  /// Reads JSON lines. Prose and fences may surround them, but a line that starts like JSON must be
  /// valid JSON.
  private static Reading documents(String output) {
    var lines = new ArrayList<String>();
    var values = new ArrayList<Json>();
    for (String line : output.lines().map(String::strip).toList()) {
      Optional<Json> value = JsonText.parse(line);
      if (value.isPresent()) {
        lines.add(line);
        values.add(value.get());
      } else if (line.startsWith("{") || line.startsWith("[")) {
        return unreadable(
            line, "this line is not one JSON value: " + MessageText.glimpse(line, 60));
      }
    }
    return values.isEmpty() && !output.isBlank()
        ? new Misfit(List.of("none of its lines is JSON"))
        : new Fit(String.join("\n", lines), new Json.Arr(values));
  }

  private static Misfit unreadable(String text, String otherwise) {
    return new Misfit(List.of(JsonFinder.nestingProblem(text).orElse(otherwise)));
  }
}
