package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import dev.lok.workflow.Validation.ErrorPolicy;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads a step's `validate` table.
final class ValidationReader {
  static final List<String> KEYS =
      List.of(
          "check",
          "backend",
          "model",
          "timeout_ms",
          "prompt",
          "max_input_length",
          "mode",
          "replace_output",
          "on_error",
          "on_parse_error");

  /// Braces that a step's own prompt would fill in, or that nearly spell one of the placeholders.
  private static final Pattern LIKELY_PLACEHOLDER =
      Pattern.compile("\\{\\{\\s*(output|stdout|stderr|steps|args?|env|item)\\b[^{}]*}}");

  /// A quote at one end only, or the bracket that ends one check and the start of another.
  private static final Pattern MISPLACED_QUOTE_OR_SECOND_CHECK =
      Pattern.compile("^['\"][^'\"]*$|^[^'\"]*['\"]$|\\).*\\b(contains|min_length)\\(");

  private final TableReader fields;
  private final Diagnostics problems;

  ValidationReader(TableReader fields, Diagnostics problems) {
    this.fields = fields;
    this.problems = problems;
  }

  Validation read() {
    reportUnknownKeys();
    Optional<OutputCheck> check =
        fields
            .text("check")
            .filter(text -> !text.text().isBlank())
            .flatMap(text -> problems.attempt(() -> OutputCheck.parse(text)));
    if (check.orElse(null) instanceof OutputCheck.Contains contains) {
      warnOfMisreadText(contains.part());
    }
    if (!fields.has("backend")) {
      reportKeysWithoutBackend();
    }
    return new Validation(check.orElse(null), validator().orElse(null));
  }

  /// TOML gives every key below `[steps.validate]` to that table, a key meant for the step too.
  private void reportUnknownKeys() {
    for (Node.Entry entry : fields.entries()) {
      String key = entry.key();
      if (KEYS.contains(key)) {
        continue;
      }
      String help = TypoSuggester.help(key, KEYS);
      if (key.equals("timeout")) {
        help = "write `timeout_ms` for the validator, or move `timeout` above [steps.validate]";
      } else if (StepType.allKeys().contains(key)) {
        help = "`" + key + "` belongs to the step: move it above [steps.validate]";
      }
      problems.add(Diagnostic.error("unknown key `" + key + "`").at(entry.keySpan()).help(help));
    }
  }

  /// The dialect looks for whatever stands between the brackets, so a slip there is no error.
  private void warnOfMisreadText(String part) {
    if (part.isEmpty() || MISPLACED_QUOTE_OR_SECOND_CHECK.matcher(part).find()) {
      problems.add(
          Diagnostic.warning(
                  part.isEmpty()
                      ? "this check looks for no text, so every output passes"
                      : "this check looks for the text `" + MessageText.glimpse(part, 60) + "`")
              .at(fields.spanOf("check"))
              .help("write one check, with its text in matching quotes: contains('text')"));
    }
  }

  private Optional<Validation.Validator> validator() {
    Optional<Located<String>> backend = backend();
    Optional<ValidatorPrompt> prompt = prompt();
    String model = fields.string("model").orElse(null);
    Duration timeout = fields.duration("timeout_ms", ChronoUnit.MILLIS).orElse(null);
    Validation.Mode mode =
        fields.choice("mode", Validation.Mode.class).orElse(Validation.Mode.STRICT);
    boolean replacesOutput = fields.flag("replace_output").orElse(false);
    ErrorPolicy onError = errorPolicy("on_error");
    ErrorPolicy onParseError = errorPolicy("on_parse_error");
    return backend.isEmpty() || prompt.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Validation.Validator(
                backend.get(),
                model,
                timeout,
                prompt.get(),
                mode,
                replacesOutput,
                onError,
                onParseError));
  }

  private Optional<Located<String>> backend() {
    Optional<Node.Text> name = fields.text("backend");
    if (name.isPresent() && (name.get().text().isBlank() || name.get().text().contains(","))) {
      problems.add(
          Diagnostic.error("a validator is one backend")
              .at(name.get().span())
              .help("write one name, as in backend = \"claude\""));
    }
    return name.map(text -> new Located<>(text.text().strip(), text.span()));
  }

  private Optional<ValidatorPrompt> prompt() {
    Optional<Node.Text> text = fields.text("prompt");
    int maxInputLength = fields.count("max_input_length", 1).orElse(Integer.MAX_VALUE);
    boolean isMissing =
        !fields.has("prompt") || text.filter(prompt -> prompt.text().isBlank()).isPresent();
    if (fields.has("backend") && isMissing) {
      problems.add(
          Diagnostic.error("this validator needs a `prompt`")
              .at(fields.spanOf(fields.has("prompt") ? "prompt" : "backend"))
              .help("write one that has {{ output }} in it, and that asks for a verdict"));
    }
    text.filter(_ -> !isMissing).ifPresent(this::warnOfUnfilledPlaceholders);
    return text.map(prompt -> new ValidatorPrompt(prompt.text(), maxInputLength));
  }

  private void warnOfUnfilledPlaceholders(Node.Text prompt) {
    if (!ValidatorPrompt.PLACEHOLDER.matcher(prompt.text()).find()) {
      problems.add(
          Diagnostic.warning("this validator is not shown the step's output")
              .at(fields.spanOf("prompt"))
              .help("put {{ output }} in its prompt, spelt just so"));
    }
    for (Matcher found = LIKELY_PLACEHOLDER.matcher(prompt.text()); found.find(); ) {
      if (!ValidatorPrompt.PLACEHOLDER.matcher(found.group()).matches()) {
        problems.add(
            Diagnostic.warning(
                    "`" + MessageText.glimpse(found.group(), 60) + "` is only text to a validator")
                .at(prompt.span(found.start(), found.group().length()))
                .help("only {{ output }} and {{ stderr }} are filled in, spelt just so"));
      }
    }
  }

  private ErrorPolicy errorPolicy(String key) {
    return fields.choice(key, ErrorPolicy.class).orElse(ErrorPolicy.FAIL);
  }

  /// A prompt that nobody is asked would let any output pass. The other keys are merely idle.
  private void reportKeysWithoutBackend() {
    for (String key : KEYS) {
      if (fields.has(key) && !key.equals("check")) {
        problems.add(
            Diagnostic.error("`" + key + "` means nothing without `backend`")
                .as(key.equals("prompt") ? Diagnostic.Severity.ERROR : Diagnostic.Severity.WARNING)
                .at(fields.spanOf(key))
                .help("remove it, or add `backend` to the `validate` table"));
      }
    }
  }
}
