package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.Words;
import dev.lok.toml.Fields;
import dev.lok.toml.Node;
import dev.lok.workflow.Validation.ErrorPolicy;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads a step's `validate` table.
final class ValidationReader {
  private static final List<String> KEYS =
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

  private final Fields fields;
  private final Diagnostics problems;

  ValidationReader(Fields fields, Diagnostics problems) {
    this.fields = fields.expect(KEYS, Diagnostic.Severity.ERROR);
    this.problems = problems;
  }

  Validation read() {
    Optional<OutputCheck> check =
        fields
            .text("check")
            .filter(text -> !text.text().isBlank())
            .flatMap(text -> problems.attempt(() -> OutputCheck.parse(text)));
    if (!fields.has("backend")) {
      reportKeysWithoutBackend();
    }
    return new Validation(check.orElse(null), validator().orElse(null));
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
    int maxInputLength = fields.count("max_input_length", 0).orElse(Integer.MAX_VALUE);
    boolean isMissing =
        !fields.has("prompt") || text.filter(prompt -> prompt.text().isBlank()).isPresent();
    if (fields.has("backend") && isMissing) {
      problems.add(
          Diagnostic.error("this validator needs a `prompt`")
              .at(fields.spanOf(fields.has("prompt") ? "prompt" : "backend"))
              .help("write one that has {{ output }} in it, and that asks for a verdict"));
    }
    text.ifPresent(this::warnOfUnfilledPlaceholders);
    return text.map(prompt -> new ValidatorPrompt(prompt.text(), maxInputLength));
  }

  private void warnOfUnfilledPlaceholders(Node.Text prompt) {
    for (Matcher found = LIKELY_PLACEHOLDER.matcher(prompt.text()); found.find(); ) {
      if (!ValidatorPrompt.PLACEHOLDER.matcher(found.group()).matches()) {
        problems.add(
            Diagnostic.warning(
                    "`" + Words.glimpse(found.group(), 60) + "` is only text to a validator")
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
