package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MappedText;
import dev.lok.edit.DefaultVerifyCommands;
import dev.lok.template.Reference;
import dev.lok.template.ShellTemplate;
import dev.lok.template.Template;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// How a step verifies the edits in an answer, and what it does when they fail.
///
/// @param retries how often the model is shown the failure and asked again
/// @param retryPrompt replaces lok's own retry prompt, and can use the variable `error`
public record EditOptions(
    Verify verify, int retries, @Nullable Template retryPrompt, boolean rollsBack) {
  /// The check that edits must pass.
  public sealed interface Verify {}

  /// The edits are not checked.
  public record Unverified() implements Verify {}

  /// The project's own check is used. If there is none and it is `required`, the edits fail.
  public record Detected(boolean required) implements Verify {}

  /// The step gives a script, or names a language whose usual test command is used.
  public record Given(ShellTemplate script) implements Verify {}

  /// Reads the keys of an `apply` step, or of a query with `apply_edits`.
  static EditOptions read(TableReader fields, StepKey<Integer> retries, Diagnostics problems) {
    Verify verify =
        fields
            .find(StepKey.VERIFY)
            .flatMap(node -> problems.attempt(() -> verify(node)))
            .orElse(new Unverified());
    if (verify instanceof Given(ShellTemplate script)) {
      problems.attempt(script::warnings).orElse(List.of()).forEach(problems::add);
    }
    return new EditOptions(
        verify,
        fields.get(retries),
        fields.find(StepKey.VERIFY_RETRY_PROMPT).orElse(null),
        fields.get(StepKey.ROLLBACK_ON_FAILURE));
  }

  private static Verify verify(Node node) {
    return switch (node) {
      case Node.Text text when text.text().equals("auto") -> new Detected(false);
      case Node.Text text ->
          new Given(
              ShellTemplate.parse(
                  DefaultVerifyCommands.ofLanguage(text.text())
                      .map(command -> MappedText.of("check", command))
                      .orElse(text)));
      case Node.Flag flag when flag.value() -> new Detected(true);
      default -> new Unverified();
    };
  }

  List<Reference> references() {
    return Stream.concat(
            verify instanceof Given(ShellTemplate script)
                ? script.references().stream()
                : Stream.empty(),
            retryPrompt == null
                ? Stream.empty()
                : retryPrompt.references().stream()
                    .filter(reference -> !reference.root().equals("error")))
        .toList();
  }
}
