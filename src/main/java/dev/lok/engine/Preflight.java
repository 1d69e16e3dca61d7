package dev.lok.engine;

import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.BackendRegistry;
import dev.lok.backend.cli.RecursionGuard;
import dev.lok.config.BackendKind;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostic.Severity;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.engine.call.ResolvedBackends;
import dev.lok.engine.state.Stubs;
import dev.lok.project.Workspace;
import dev.lok.skill.SkillPrompt;
import dev.lok.template.Expression;
import dev.lok.template.Reference;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.SkillReferences;
import dev.lok.workflow.Step;
import dev.lok.workflow.Workflow;
import dev.lok.workflow.WorkflowArguments;
import dev.lok.workflow.validation.Validation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Checks a workflow against this machine, so that a run that is certain to fail never starts.
final class Preflight {

  private final Workspace workspace;
  private final @Nullable Stubs stubs;
  private final Severity whenMissing;
  private final Diagnostics problems;

  /// @param whenMissing the severity when this machine lacks something that a step needs
  Preflight(
      Workspace workspace, @Nullable Stubs stubs, Severity whenMissing, Diagnostics problems) {
    this.workspace = workspace;
    this.stubs = stubs;
    this.whenMissing = whenMissing;
    this.problems = problems;
  }

  /// Checks the backends and roles of the workflow and of those that it runs.
  void checkActions(Workflow top) {
    Set<Step> certain = certainSteps(top);
    for (Workflow workflow : top.withCalled(step -> !isStubbed(step))) {
      Set<String> inQuorum = new HashSet<>();
      workflow.steps().stream()
          .map(step -> step.flow().quorum())
          .filter(Objects::nonNull)
          .forEach(quorum -> inQuorum.addAll(quorum.among()));
      for (Step step : workflow.steps()) {
        boolean mustSucceed =
            certain.contains(step)
                && !step.policy().continueOnError()
                && !inQuorum.contains(step.name());
        Severity severity = mustSucceed ? whenMissing : Severity.WARNING;
        switch (requireNonNullElse(step.action().asked(), step.action())) {
          case Action _ when isStubbed(step) -> {}
          case Action.Query _ when stubs != null ->
              problems.add(
                  stubs
                      .lackOf(step)
                      .as(certain.contains(step) ? Severity.ERROR : Severity.WARNING));
          case Action.Query query -> checkQuery(step, query, workflow, severity);
          case Action.QueryAndEdit _,
              Action.Apply _,
              Action.Shell _,
              Action.Call _,
              Action.Store _,
              Action.Input _,
              Action.Gather _,
              Action.Comment _,
              Action.FileIssues _,
              Action.PostReview _ -> {}
        }
        new GuidanceCheck(workspace, problems).check(step, whenMissing);
        if (step.validator() != null) {
          checkValidator(step, step.validator(), severity);
        }
      }
    }
  }

  /// Checks that the arguments and variables exist which the steps are certain to read.
  void checkValues(Workflow top, WorkflowArguments inputs) {
    Scope scope = TemplateScopes.of(workspace, top, inputs, (_, _) -> {});
    Set<Step> certain = certainSteps(top);
    // The arguments of a workflow that a step runs were checked against that step.
    checkValues(
        WorkflowArguments.boundToBeRead(top), List.of("args", "arg"), scope, Severity.ERROR);
    var read =
        new ArrayList<Reference>(top.output() == null ? List.of() : top.output().references());
    top.withCalled().stream()
        .flatMap(workflow -> workflow.steps().stream())
        .filter(step -> certain.contains(step) && !isStubbed(step))
        .forEach(step -> read.addAll(step.references()));
    checkValues(read, List.of("env", "ecosystem", "project"), scope, whenMissing);
  }

  private void checkValues(
      List<Reference> references, List<String> roots, Scope scope, Severity severity) {
    var reported = new HashSet<String>();
    references.stream()
        .filter(reference -> roots.contains(reference.root()))
        .flatMap(reference -> reference.problemIn(scope).stream())
        .filter(problem -> reported.add(problem.message()))
        .forEach(problem -> problems.add(problem.as(severity)));
  }

  private void checkQuery(Step step, Action.Query query, Workflow workflow, Severity severity) {
    RecursionGuard.tooDeep(workspace.environment())
        .ifPresent(problem -> problems.add(problem.as(whenMissing)));
    query.skills().forEach(this::checkSkill);
    Located<String> role = query.selector().role();
    Set<String> roles = workspace.roles(workflow.roles()).keySet();
    if (role != null && !roles.contains(role.value())) {
      String help =
          TypoSuggester.suggestion(role.value(), roles)
              .orElse(
                  "declare it under [roles." + role.value() + "] in your config or the workflow");
      problems.add(
          Diagnostic.error("there is no role `" + role.value() + "`")
              .as(whenMissing)
              .at(role.span())
              .help(help));
      return;
    }
    ResolvedBackends resolved = ResolvedBackends.of(query, workflow, workspace);
    checkSize(step, resolved, severity);
    checkMembers(step, query, resolved, severity);
  }

  /// A skill that has to be fetched is checked later, once the run has the trust that it needs.
  private void checkSkill(Located<String> skill) {
    var prompt = new SkillPrompt(workspace, Map.of());
    String name = skill.value();
    if (!prompt.needsFetching(name)) {
      prompt.lack(name).ifPresent(lack -> problems.add(lack.as(whenMissing).at(skill.span())));
    } else if (whenMissing == Severity.WARNING && !SkillReferences.isSource(name)) {
      problems.add(
          Diagnostic.warning(
                  "the skill `" + name + "` is not installed, so a run looks in the hubs")
              .at(skill.span()));
    }
  }

  private void checkSize(Step step, ResolvedBackends resolved, Severity severity) {
    if (resolved.members().isEmpty()) {
      if (!testsForBackends(step)) {
        problems.add(BackendRegistry.none().as(severity).at(step.span()));
      }
    } else if (resolved.members().size() < resolved.minSuccess()) {
      problems.add(
          Diagnostic.error(
                  "step `"
                      + step.name()
                      + "` needs "
                      + resolved.minSuccess()
                      + " answers, and has "
                      + MessageText.count(resolved.members().size(), "backend"))
              .as(severity)
              .at(step.span())
              .help("lower `min_success`, or add a backend"));
    }
  }

  /// Whether the step's condition reads `backends`. Such a step handles the case that there are
  /// none.
  private static boolean testsForBackends(Step step) {
    Expression condition = step.flow().condition();
    return condition != null
        && condition.references().stream().anyMatch(test -> test.root().equals("backends"));
  }

  private void checkMembers(
      Step step, Action.Query query, ResolvedBackends resolved, Severity severity) {
    BackendRegistry backends = workspace.backends();
    long present =
        resolved.names().stream().filter(name -> backends.obstacle(name).isEmpty()).count();
    boolean areTooFew = present < resolved.minSuccess();
    for (Located<String> member : resolved.members()) {
      Optional<BackendSettings> settings = backends.settings(member.value());
      // A backend that the step names and no config declares is a typo, even if others can answer.
      boolean isTypo = settings.isEmpty() && query.selector().role() == null;
      Severity ofMember = isTypo ? whenMissing : areTooFew ? severity : Severity.WARNING;
      // When others can answer, the run itself names the one that is missing.
      if (isTypo || areTooFew || whenMissing == Severity.WARNING) {
        backends
            .obstacle(member.value())
            .ifPresent(lack -> problems.add(lack.as(ofMember).at(member.span())));
      }
      checkModel(step, member.value(), query.model());
      if (query.requiresReadOnly()) {
        settings.ifPresent(backend -> checkReadOnly(step, backend));
      }
    }
  }

  private void checkModel(Step step, String name, @Nullable String model) {
    if (model != null
        && workspace
            .backends()
            .settings(name)
            .filter(backend -> backend.preset().isGeneric())
            .isPresent()) {
      problems.add(
          Diagnostic.warning("lok cannot pass a model to backend `" + name + "`")
              .at(step.span())
              .help("put the program's own flag in `args` under [backends." + name + "]"));
    }
  }

  /// Checks a step that sets `sandbox = "read-only"`. The presets are read-only already, but the
  /// user's config can change that.
  private void checkReadOnly(Step step, BackendSettings backend) {
    if (!(backend.target() instanceof BackendSettings.Program program)) {
      return;
    }
    String subject = "step `" + step.name() + "` asks for a read-only sandbox, and ";
    String table = "[backends." + backend.name() + "]";
    List<String> own = program.arguments().extra();
    String sandboxFlag = backend.preset().sandboxFlag();
    if (backend.protocol() == BackendKind.ACP) {
      return; // lok's sandbox holds such an agent, and the call warns where it cannot.
    }
    if (!backend.preset().isReadOnlyCli()) {
      problems.add(
          Diagnostic.warning(subject + "lok cannot hold backend `" + backend.name() + "` to one")
              .at(step.span())
              .help("put the program's own flag in `args` under " + table));
    } else if (!sandboxFlag.isEmpty() && own.contains(sandboxFlag)) {
      problems.add(
          Diagnostic.error(subject + "backend `" + backend.name() + "` sets another")
              .as(whenMissing)
              .at(step.span())
              .help(
                  "remove `"
                      + sandboxFlag
                      + "` from `args` under "
                      + table
                      + ", or `sandbox` from the step"));
    } else if (!own.isEmpty()) {
      problems.add(
          Diagnostic.warning(subject + "backend `" + backend.name() + "` has arguments of its own")
              .at(step.span())
              .help("check that `args` under " + table + " allows no writing"));
    }
  }

  /// `ofStep` is the severity to use if the problem is certain to fail the step.
  private void checkValidator(Step step, Validation.Validator validator, Severity ofStep) {
    Severity severity = validator.onError().failsStep() ? ofStep : Severity.WARNING;
    if (stubs != null) {
      if (!stubs.mentionsValidatorOf(step)) {
        problems.add(stubs.lackOfVerdict(step).as(severity));
      }
      return;
    }
    RecursionGuard.tooDeep(workspace.environment())
        .ifPresent(problem -> problems.add(problem.as(whenMissing)));
    Located<String> backend = validator.backend();
    workspace
        .backends()
        .obstacle(backend.value())
        .ifPresent(lack -> problems.add(lack.as(severity).at(backend.span())));
    checkModel(step, backend.value(), validator.model());
  }

  /// Returns the steps that always run: they have no condition, and no calling step has a condition
  /// or `continue_on_error`.
  private Set<Step> certainSteps(Workflow top) {
    Set<Step> certain = Collections.newSetFromMap(new IdentityHashMap<>());
    for (var open = new ArrayDeque<>(List.of(top)); !open.isEmpty(); ) {
      for (Step step : open.pop().steps()) {
        if (step.flow().condition() == null
            && certain.add(step)
            && step.action() instanceof Action.Call call
            && !step.policy().continueOnError()
            && !isStubbed(step)) {
          open.add(call.workflow());
        }
      }
    }
    return certain;
  }

  private boolean isStubbed(Step step) {
    return stubs != null && stubs.mentions(step.name());
  }
}
