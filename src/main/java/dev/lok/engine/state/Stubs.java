package dev.lok.engine.state;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.engine.event.StepAddress;
import dev.lok.files.TextFiles;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import dev.lok.toml.TomlText;
import dev.lok.workflow.Step;
import dev.lok.workflow.Workflow;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Fixed answers that replace model calls, so that a workflow can be tested without a backend.
///
/// @param answers the answers by step name, or by full path such as `review/scan`. A key that ends
///   in `:validate` gives the answer of that step's validator.
public record Stubs(String fileName, Map<String, Node.Entry> answers) {
  public static final String BACKEND = "stub";
  private static final String OF_VALIDATOR = ":validate";

  public static Stubs read(
      Path file, Workflow workflow, Environment environment, Diagnostics problems) {
    String name = environment.display(file);
    var stubs =
        new Stubs(name, TomlText.parse(TextFiles.source(file, name, problems::add)).entries());
    List<String> steps =
        workflow.withCalled().stream()
            .flatMap(each -> each.steps().stream())
            .map(Step::name)
            .distinct()
            .toList();
    for (Node.Entry entry : stubs.answers.values()) {
      if (steps.contains(entry.key()) || workflow.hasPath(entry.key())) {
        continue;
      }
      if (!entry.key().endsWith(OF_VALIDATOR)) {
        problems.add(
            Diagnostic.error("there is no step `" + entry.key() + "`")
                .at(entry.keySpan())
                .help(TypoSuggester.help(entry.key(), steps)));
      } else if (!namesValidator(entry.key(), workflow)) {
        problems.add(
            Diagnostic.error("there is no validator `" + entry.key() + "`")
                .at(entry.keySpan())
                .help("name a step whose `validate` table has a `backend`"));
      }
    }
    return stubs;
  }

  private static boolean namesValidator(String key, Workflow workflow) {
    String path = key.substring(0, key.length() - OF_VALIDATOR.length());
    return workflow.withCalled().stream()
        .flatMap(each -> each.steps().stream())
        .filter(step -> step.validator() != null)
        .map(Step::name)
        .anyMatch(
            name -> path.equals(name) || (path.endsWith("/" + name) && workflow.hasPath(path)));
  }

  public Optional<String> answerFor(StepAddress at) {
    return find(at, "");
  }

  /// Returns the stubbed answer of the step's validator.
  public Optional<String> verdictFor(StepAddress at) {
    return find(at, OF_VALIDATOR);
  }

  /// Looks up an answer by path, then by name. A value that is not a string is returned as JSON.
  private Optional<String> find(StepAddress at, String suffix) {
    return Optional.ofNullable(
            answers.getOrDefault(at.path() + suffix, answers.get(at.step() + suffix)))
        .map(entry -> entry.value().toJson().display());
  }

  /// Whether there is an answer for a step of this name in any workflow.
  public boolean mentions(String step) {
    return answers.containsKey(step)
        || answers.keySet().stream().anyMatch(key -> key.endsWith("/" + step));
  }

  public boolean mentionsValidatorOf(Step step) {
    return mentions(step.name() + OF_VALIDATOR);
  }

  public Diagnostic lackOf(Step step) {
    return lack("step `" + step.name() + "`", step.name(), "\"…\"").at(step.span());
  }

  public Diagnostic lackOfVerdict(Step step) {
    return lack(
            "the validator of step `" + step.name() + "`",
            step.name() + OF_VALIDATOR,
            "{ status = \"pass\" }")
        .at(step.span());
  }

  private Diagnostic lack(String subject, String key, String example) {
    return Diagnostic.error(fileName + " has no answer for " + subject)
        .help(
            "add "
                + TomlText.key(List.of(key))
                + " = "
                + example
                + " to it; with --stub no model is asked");
  }
}
