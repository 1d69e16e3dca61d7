package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// The types of step, and the keys that each has besides the common ones.
enum StepType {
  QUERY(
      "prompt",
      "backend",
      "backends",
      "role",
      "parallel",
      "min_success",
      "consensus",
      "model",
      "system",
      "skills",
      "cache",
      "apply_edits",
      "verify",
      "fix_retries",
      "max_tokens",
      "refute",
      "sandbox",
      "validate"),
  SHELL("shell", "run", "stdin", "env", "validate"),
  APPLY("source", "verify", "verify_retries", "verify_retry_prompt", "rollback_on_failure"),
  STORE("prompt"),
  INPUT("prompt", "options"),
  WORKFLOW("workflow", "args"),
  GATHER("from", "of", "paths", "about", "forge"),
  POST("to", "of", "body", "source", "forge");

  private static final List<String> COMMON_KEYS =
      List.of(
          "name",
          "type",
          "depends_on",
          "if",
          "when",
          "for_each",
          "concurrency",
          "until",
          "max_iterations",
          "timeout",
          "retries",
          "retry_delay",
          "continue_on_error",
          "min_deps_success",
          "output_format",
          "output_schema");

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes an immutable one.
  private final List<String> ownKeys;

  StepType(String... ownKeys) {
    this.ownKeys = List.of(ownKeys);
  }

  static List<String> allKeys() {
    return Stream.concat(
            COMMON_KEYS.stream(), Stream.of(values()).flatMap(type -> type.ownKeys.stream()))
        .distinct()
        .toList();
  }

  /// The type that the step names or that its keys imply. Keys that do not fit it are reported.
  static Optional<StepType> of(TableReader step, Diagnostics problems) {
    Optional<StepType> type =
        step.has("type") ? step.choice("type", StepType.class) : implied(step);
    boolean allKnown = true;
    for (Node.Entry entry : step.entries()) {
      String key = entry.key();
      if (COMMON_KEYS.contains(key) || (type.isPresent() && type.get().ownKeys.contains(key))) {
        continue;
      }
      List<String> owners =
          Stream.of(values())
              .filter(other -> other.ownKeys.contains(key))
              .map(MessageText::keyword)
              .toList();
      if (owners.isEmpty()) {
        allKnown = false;
        problems.add(
            Diagnostic.error("unknown key `" + key + "`")
                .at(entry.keySpan())
                .help(helpFor(key, type)));
      } else if (type.isPresent()) {
        problems.add(
            Diagnostic.error(
                    "a step of type "
                        + MessageText.keyword(type.get())
                        + " cannot have `"
                        + key
                        + "`")
                .at(entry.keySpan())
                .help(
                    "it belongs to "
                        + String.join(" and ", owners)
                        + " steps; remove it, or give it a step of its own"));
      }
    }
    if (type.isEmpty() && allKnown && !step.has("type")) {
      problems.add(
          Diagnostic.error("this step has nothing to do")
              .at(step.spanOf("name"))
              .help("give it `prompt`, `shell` or `workflow`"));
    }
    return type;
  }

  private static String helpFor(String key, Optional<StepType> type) {
    if (key.equals("output") || key.equals("extends")) {
      return "`" + key + "` belongs to the workflow: move it above the first [[steps]]";
    }
    if (key.equals("condition")) {
      return "did you mean `when`?";
    }
    List<String> keys =
        type.map(known -> Stream.concat(known.ownKeys.stream(), COMMON_KEYS.stream()).toList())
            .orElseGet(StepType::allKeys);
    if (ValidationReader.KEYS.contains(key)
        && keys.contains("validate")
        && TypoSuggester.suggestion(key, keys).isEmpty()) {
      return "`" + key + "` belongs to the step's `validate` table: write `validate." + key + "`";
    }
    return TypoSuggester.help(key, keys);
  }

  private static Optional<StepType> implied(TableReader step) {
    if (step.has("shell") || step.has("run")) {
      return Optional.of(SHELL);
    }
    if (step.has("workflow")) {
      return Optional.of(WORKFLOW);
    }
    return step.has("prompt") ? Optional.of(QUERY) : Optional.empty();
  }
}
