package dev.lok.engine;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Spelling;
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

/// Answers that stand in for steps, so that a workflow can be tested with no model call.
///
/// @param answers by a step's name, or by its path from the top, as in `review/scan`
record Stubs(String fileName, Map<String, Node.Entry> answers) {
  static final String BACKEND = "stub";

  static Stubs read(Path file, Workflow workflow, Environment environment, Diagnostics problems) {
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
      if (!steps.contains(entry.key()) && !workflow.hasPath(entry.key())) {
        problems.add(
            Diagnostic.error("there is no step `" + entry.key() + "`")
                .at(entry.keySpan())
                .help(Spelling.help(entry.key(), steps)));
      }
    }
    return stubs;
  }

  /// A value that is not text answers as JSON.
  Optional<String> answerFor(Address at) {
    return Optional.ofNullable(answers.getOrDefault(at.path(), answers.get(at.step())))
        .map(entry -> entry.value().toJson().display());
  }

  /// Whether some answer is meant for a step of this name, in whichever workflow.
  boolean mentions(String step) {
    return answers.containsKey(step)
        || answers.keySet().stream().anyMatch(key -> key.endsWith("/" + step));
  }

  Diagnostic lackOf(Step step) {
    return Diagnostic.error(fileName + " has no answer for step `" + step.name() + "`")
        .at(step.span())
        .help(
            "add "
                + TomlText.key(List.of(step.name()))
                + " = \"…\" to it; with --stub no model is asked");
  }
}
