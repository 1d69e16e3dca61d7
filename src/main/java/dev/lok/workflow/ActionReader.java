package dev.lok.workflow;

import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.json.Json;
import dev.lok.template.Expression;
import dev.lok.template.Reference;
import dev.lok.template.Scope;
import dev.lok.template.ShellTemplate;
import dev.lok.template.Template;
import dev.lok.template.Value;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/// Reads the keys that belong to one step's type.
final class ActionReader {
  private static final String READ_ONLY = "read-only";
  private static final List<String> SANDBOXES =
      List.of(READ_ONLY, "workspace-write", "danger-full-access");

  private final TableReader fields;

  private final Function<Node.Text, Optional<Workflow>> workflows;
  private final Predicate<String> isStep;
  private final Diagnostics problems;

  ActionReader(
      TableReader fields,
      Predicate<String> isStep,
      Function<Node.Text, Optional<Workflow>> workflows,
      Diagnostics problems) {

    this.fields = fields;
    this.isStep = isStep;

    this.workflows = workflows;
    this.problems = problems;
  }

  /// The action, unless a problem that has been reported leaves none.
  Optional<Action> read(StepType type) {
    return switch (type) {
      case QUERY -> query();
      case SHELL -> shell();
      case WORKFLOW -> call();
      case APPLY -> apply();
      case GATHER -> new ForgeStepReader(this, fields, problems).gather();
      case POST -> new ForgeStepReader(this, fields, problems).post();
      case STORE -> prompt().map(Action.Store::new);
      case INPUT -> {
        List<String> options = fields.strings("options").orElse(List.of());
        yield prompt().map(prompt -> new Action.Input(prompt, options));
      }
    };
  }

  private Optional<Action> query() {
    BackendSelector selector = selector();
    Template system = template("system").orElse(null);
    String model = fields.string("model").orElse(null);
    boolean edits = fields.flag("apply_edits").orElse(false);
    List<Located<String>> skills =
        fields.texts("skills").orElse(List.of()).stream().map(ActionReader::located).toList();
    boolean caches = fields.flag("cache").orElse(false);
    EditOptions editOptions = EditOptions.read(fields, problems);
    checkVerify(selector, edits, editOptions);
    checkFindings(selector, edits);
    boolean readOnly = requiresReadOnly(edits);
    Expression refute = expression("refute").orElse(null);
    Template maxTokens =
        fields.node("max_tokens").orElse(null) instanceof Node.Text
            ? template("max_tokens").orElse(null)
            : fields
                .count("max_tokens", 1)
                .map(most -> Template.literal(Json.of(most)))
                .orElse(null);
    return prompt()
        .map(
            prompt ->
                new Action.Query(
                    prompt, system, model, skills, caches, selector, maxTokens, refute, readOnly))
        .map(query -> edits ? new Action.QueryAndEdit(query, editOptions) : query);
  }

  /// Reads `sandbox`. lok starts agents read-only, so a step that counts on one writing is refused.
  private boolean requiresReadOnly(boolean edits) {
    Node.Text sandbox = fields.text("sandbox").orElse(null);
    if (sandbox == null || sandbox.text().equals(READ_ONLY)) {
      return sandbox != null;
    }
    String unmet = "lok does not start an agent with the sandbox `" + sandbox.text() + "`";
    Diagnostic problem;
    if (!SANDBOXES.contains(sandbox.text())) {
      problem =
          Diagnostic.error("`sandbox` cannot be `" + sandbox.text() + "`")
              .help(TypoSuggester.help(sandbox.text(), SANDBOXES));
    } else if (edits) {
      problem =
          Diagnostic.warning(unmet)
              .help("remove `sandbox`: the agent reads, and lok applies the edits in its answer");
    } else {
      problem =
          Diagnostic.error(unmet)
              .help("write `apply_edits = true` in its place, and lok applies the agent's edits");
    }
    problems.add(problem.at(sandbox.span()));
    return false;
  }

  private void checkVerify(BackendSelector selector, boolean edits, EditOptions editOptions) {
    boolean verifies = !(editOptions.verify() instanceof EditOptions.Unverified);
    if (verifies && !edits) {
      refuse(
          "verify",
          "`verify` checks edits, and this step applies none",
          "add `apply_edits = true`, or make the check a step of its own");
    } else if (!verifies && selector.consensus() == Consensus.VERIFIED) {
      refuse("consensus", "this consensus needs `apply_edits` and `verify`", "add them");
    }
  }

  private void checkFindings(BackendSelector selector, boolean edits) {
    boolean reviews = selector.consensus() == Consensus.FINDINGS;
    if (reviews && edits) {
      refuse(
          "apply_edits", "findings are no edits to apply", "make the edits in a step of their own");
    } else if (!reviews && fields.has("refute")) {
      refuse(
          "refute",
          "`refute` challenges findings, and this step makes none",
          "add consensus = \"findings\"");
    }
  }

  private BackendSelector selector() {
    exclusive("backend", "backends", "role");
    var written = new ArrayList<Located<String>>();
    Optional<String> computed = Optional.empty();
    for (String key : List.of("backends", "backend")) {
      if (fields.node(key).orElse(null) instanceof Node.Text text
          && (text.text().contains("{{") || text.text().contains("{%"))) {
        computed = Optional.of(key);
      } else {
        fields.texts(key).orElse(List.of()).forEach(name -> written.add(located(name)));
      }
    }
    List<Located<String>> backends =
        problems.attempt(() -> BackendSelector.names(written)).orElse(List.of());
    Optional<Integer> minSuccess = fields.count("min_success", 1);
    if (!backends.isEmpty() && minSuccess.orElse(1) > backends.size()) {
      refuse(
          "min_success",
          "`min_success` is more than the "
              + MessageText.count(backends.size(), "backend")
              + " of this step",
          "lower it, or name more backends");
    }
    return new BackendSelector(
        backends,
        fields.text("role").map(ActionReader::located).orElse(null),
        fields.flag("parallel").orElse(null),
        minSuccess.orElse(null),
        fields.choice("consensus", Consensus.class).orElse(null),
        computed.flatMap(this::template).orElse(null));
  }

  private Optional<Action> shell() {
    exclusive("shell", "run");
    Template stdin = template("stdin").orElse(null);
    Map<String, Template> env = templates("env");
    for (String name : env.keySet()) {
      if (!name.matches("[A-Za-z_]\\w*")) {
        problems.add(
            Diagnostic.error("`" + name + "` cannot be a variable's name")
                .at(fields.table("env").spanOf(name))
                .help("use letters, digits and _"));
      }
    }
    Optional<ShellTemplate> script =
        required(fields.has("shell") ? "shell" : "run")
            .flatMap(text -> problems.attempt(() -> ShellTemplate.parse(text)));
    script
        .flatMap(parsed -> problems.attempt(parsed::warnings))
        .orElse(List.of())
        .forEach(problems::add);
    if (stdin != null
        && !stdin.references().isEmpty()
        && script.filter(ShellTemplate::runsItsInput).isPresent()) {
      problems.add(
          Diagnostic.warning("this value goes to a shell that reads it as code")
              .at(stdin.references().getFirst().span())
              .help("write the script in `run`, where values stay text"));
    }
    // `validate` judges stdout, and what it has not judged is not passed on as the output.
    boolean includesStderr = fields.has("shell") && !fields.has("validate");
    return script.map(parsed -> new Action.Shell(parsed, includesStderr, stdin, env));
  }

  private Optional<Action> call() {
    Map<String, Template> arguments = templates("args");
    Optional<Workflow> called = required("workflow").flatMap(workflows);
    called.ifPresent(workflow -> checkArguments(workflow, arguments.keySet()));
    return called.map(workflow -> new Action.Call(workflow, arguments));
  }

  private void checkArguments(Workflow called, Set<String> given) {
    WorkflowArguments.strays(called, given)
        .forEach(stray -> problems.add(stray.at(fields.spanOf("args"))));
    // The values are not known yet, but any value shows which are missing.
    var standIns = new HashMap<String, Json>();
    given.forEach(name -> standIns.put(name, Json.NULL));
    var missing = new Diagnostics();
    Value arguments = WorkflowArguments.of(called, standIns, missing).toValue();
    var scope = new Scope(_ -> arguments, Clock.systemUTC());
    WorkflowArguments.boundToBeRead(called)
        .forEach(reference -> reference.problemIn(scope).ifPresent(missing::add));
    missing
        .list()
        .forEach(
            problem ->
                problems.add(
                    problem.at(fields.spanOf("workflow")).help("add it to this step's `args`")));
  }

  private Optional<Action> apply() {
    EditOptions editOptions = EditOptions.read(fields, problems);
    return source().map(source -> new Action.Apply(source, editOptions));
  }

  /// The step that `source` names.
  Optional<Reference> source() {
    return required("source")
        .map(
            source ->
                new Reference(
                    List.of(
                        "steps",
                        source.text().replaceFirst("^steps\\.", "").replaceFirst("\\.output$", "")),
                    Reference.Use.REQUIRED,
                    source.span()));
  }

  private Optional<Template> prompt() {
    return requiredTemplate("prompt");
  }

  Optional<Template> requiredTemplate(String key) {
    return required(key).flatMap(text -> problems.attempt(() -> Template.parse(text)));
  }

  Optional<Expression> expression(String key) {
    if (fields.node(key).orElse(null) instanceof Node.Flag flag) {
      return Optional.of(Expression.constant(flag.toJson()));
    }
    return fields.text(key).flatMap(text -> problems.attempt(() -> Expression.parse(text, isStep)));
  }

  Optional<Template> template(String key) {
    return fields.text(key).flatMap(text -> problems.attempt(() -> Template.parse(text)));
  }

  private Map<String, Template> templates(String key) {
    var templates = new LinkedHashMap<String, Template>();
    for (Node.Entry entry : fields.table(key).entries()) {
      problems
          .attempt(
              () ->
                  entry.value() instanceof Node.Text text
                      ? Template.parse(text)
                      : Template.literal(entry.value().toJson()))
          .ifPresent(template -> templates.put(entry.key(), template));
    }
    return Collections.unmodifiableMap(templates);
  }

  Optional<Node.Text> required(String key) {
    Optional<Node.Text> text = fields.text(key);
    if (!fields.has(key) || (text.isPresent() && text.get().text().isBlank())) {
      String help = "write " + key + " = \"…\"";
      if (fields.has(key)) {
        refuse(key, "`" + key + "` is empty", help);
      } else {
        refuse("type", "this step needs `" + key + "`", help);
      }
      return Optional.empty();
    }
    return text;
  }

  private void exclusive(String... keys) {
    var present = new ArrayList<>(List.of(keys));
    present.removeIf(key -> !fields.has(key));
    if (present.size() > 1) {
      refuse(
          present.get(1),
          "a step cannot have both `" + present.get(0) + "` and `" + present.get(1) + "`",
          "keep one");
    }
  }

  private void refuse(String key, String message, String help) {
    problems.add(Diagnostic.error(message).at(fields.spanOf(key)).help(help));
  }

  private static Located<String> located(Node.Text text) {
    return new Located<>(text.text(), text.span());
  }
}
