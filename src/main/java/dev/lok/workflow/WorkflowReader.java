package dev.lok.workflow;

import dev.lok.config.Role;
import dev.lok.config.RoleStrategy;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.template.Template;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/// Turns a workflow's tables, and those that it extends, into a [Workflow].
final class WorkflowReader {
  static final List<String> KEYS =
      List.of(
          "name",
          "description",
          "version",
          "extends",
          "timeout",
          "continue_on_error",
          "output",
          "args",
          "roles",
          "steps");

  private WorkflowReader() {}

  /// The workflow, unless a problem that has been reported leaves none.
  ///
  /// @param layers the furthest ancestor first, the workflow's own file last
  static Optional<Workflow> read(
      String name,
      List<Node.Table> layers,
      Function<Node.Text, Optional<Workflow>> workflows,
      Diagnostics problems) {
    TableReader own = new TableReader(layers.getLast(), problems);
    TableReader top =
        new TableReader(layers.stream().reduce(RoleStrategy::overlay).orElseThrow(), problems)
            .expect(KEYS, Diagnostic.Severity.ERROR);
    top.text("extends");
    top.read(
        "version",
        "a number or text",
        node -> node instanceof Node.Numeral || node instanceof Node.Text ? node : null);
    List<Parameter> parameters = List.copyOf(top.named("args", Parameter::read).values());
    Map<String, Role.Layer> roles =
        top.named("roles", (_, role) -> Role.Layer.read(role, Diagnostic.Severity.ERROR, problems));
    var defaults =
        new Step.Policy(
            top.duration("timeout", ChronoUnit.MILLIS).orElse(null),
            Step.Policy.DEFAULT.retries(),
            Step.Policy.DEFAULT.retryDelay(),
            top.flag("continue_on_error").orElse(false));

    var tables = new LinkedHashMap<String, TableReader>();
    layers.forEach(layer -> tables.putAll(stepsByName(new TableReader(layer, problems), problems)));
    if (tables.isEmpty() && !problems.hasErrors()) {
      problems.add(
          Diagnostic.error("this workflow has no steps")
              .at(own.span())
              .help("add a [[steps]] table with a `name` and a `prompt` or `shell`"));
    }

    var nameChecker = new TemplateNameChecker(tables.keySet(), parameters, problems);
    var readers = new LinkedHashMap<String, StepReader>();
    var steps = new HashMap<String, Step>();
    tables.forEach(
        (stepName, fields) -> {
          var reader = new StepReader(stepName, fields, nameChecker, problems);
          readers.put(stepName, reader);
          reader.read(defaults, workflows).ifPresent(step -> steps.put(stepName, step));
        });
    List<Step> sorted =
        StepOrder.sort(readers, problems).stream()
            .map(steps::get)
            .filter(Objects::nonNull)
            .toList();
    Optional<Template> output =
        top.text("output").flatMap(text -> problems.attempt(() -> Template.parse(text)));
    output.ifPresent(template -> nameChecker.check(template.references(), List.of()));

    nameChecker.warnOfHiddenFields(
        Stream.concat(
                sorted.stream().map(Step::references), output.stream().map(Template::references))
            .flatMap(List::stream),
        steps);
    String title = own.string("name").orElse(name);
    String description = top.string("description").orElse("");
    if (tables.isEmpty() || sorted.size() < tables.size()) {
      return Optional.empty();
    }
    var workflow =
        new Workflow(
            title,
            description,
            parameters,
            roles,
            output.orElse(null),
            sorted,
            tables.lastEntry().getKey());
    if (!workflow.treatsSkippedAsUndefined()) {
      nameChecker.warnOfIdleTests(workflow.references(), steps);
    }
    return Optional.of(workflow);
  }

  private static Map<String, TableReader> stepsByName(TableReader file, Diagnostics problems) {
    var steps = new LinkedHashMap<String, TableReader>();
    for (TableReader step : file.tables("steps")) {
      String name = step.string("name").orElse("");
      if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
        step.expect(StepType.allKeys(), Diagnostic.Severity.ERROR);
        problems.add(
            Diagnostic.error("this step needs a name, on one line")
                .at(step.spanOf("name"))
                .help("write name = \"scan\""));
        continue;
      }
      TableReader earlier = steps.putIfAbsent(name, step);
      if (earlier != null) {
        problems.add(
            Diagnostic.error(
                    "there is already a step `"
                        + name
                        + "`, on line "
                        + earlier.spanOf("name").line())
                .at(step.spanOf("name"))
                .help("give each step its own name"));
      }
    }
    return steps;
  }
}
