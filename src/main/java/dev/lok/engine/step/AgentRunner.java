package dev.lok.engine.step;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.lok.backend.BackendRegistry;
import dev.lok.backend.call.Access;
import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Request;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.ChangeSet;
import dev.lok.engine.call.Conversations;
import dev.lok.engine.call.ResolvedBackends;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.ReplayableAction;
import dev.lok.engine.state.RunContext;
import dev.lok.template.Scope;
import dev.lok.template.Template;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import dev.lok.worktree.Race;
import dev.lok.worktree.ReplayedCommit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/// Runs a step whose agents work in workspaces: it chooses one of their attempts, and applies its
/// changes to the project.
public final class AgentRunner {
  private final RunContext run;
  private final StepAddress at;
  private final ResolvedBackends resolved;
  private final ReplayableAction action;
  private final WorkOrder order;
  private final AttemptStore store;
  private final EditApplier applier;
  private final RaceRunner races;

  public AgentRunner(
      RunContext run,
      Step step,
      StepAddress at,
      Action.QueryAndEdit work,
      ResolvedBackends asked,
      Scope scope)
      throws InterruptedException {
    Action.Query query = work.query();
    this.run = run;
    this.at = at;
    var verifier = new Verifier(run, step, at, work.editOptions().verify(), scope);
    Template replay = query.agent().replayCommit();
    String commit = replay == null ? null : replay.render(scope).strip();
    this.resolved = commit == null ? asked.forOneAnswer() : asked;
    var builder = new RequestBuilder(run, step, at);
    Function<Boolean, Request> requests = asText -> builder.build(query, resolved, scope, asText);
    String prompt = requests.apply(false).prompt();
    this.action =
        commit == null
            ? ReplayableAction.of(run, at, "apply the agent's work", "work", prompt)
            : ReplayableAction.of(run, at, "replay " + commit, "replay", commit, prompt);
    this.order =
        new WorkOrder(
            run,
            step,
            at,
            action.key(),
            accessOf(query, run),
            query.agent().allowsNoChanges(),
            work.editOptions().retries(),
            requests,
            verifier,
            EditRules.of(run, step, at),
            commit == null
                ? null
                : ReplayedCommit.of(
                    run.workspace().git(),
                    EditApplier.rootOf(run).root(),
                    commit,
                    verifier.command()));
    this.store = order.store();
    this.applier = new EditApplier(run, at, action.key());
    this.races = new RaceRunner(order, resolved);
  }

  /// The access of a step that makes edits. With `read`, its backends give their edits as text.
  public static Access accessOf(Action.Query query, RunContext run) {
    return requireNonNullElse(run.options().agents().access(), query.agent().access());
  }

  public ActionResult run() throws InterruptedException {
    if (resolved.members().isEmpty()) {
      return ActionResult.failed(
          StepError.of(CallFailure.Kind.FATAL.label(), BackendRegistry.none()));
    }
    // A failure is replayed only if the run has gone on past it.
    Optional<ActionResult> earlier = action.earlier();
    Map<String, Attempt> stored = races.storedAttempts();
    if (earlier.isPresent() && earlier.get().error() != null) {
      return earlier.get();
    }
    if (order.replayed() != null) {
      return earlier.isPresent()
          ? resultOfReplay(
              stored.values().stream().map(attempt -> new AttemptRunner(order, attempt)).toList())
          : action.record(() -> replay(stored));
    }
    if (earlier.isPresent() && applier.isApplied() && RaceRunner.hasWinner(stored)) {
      List<AttemptRunner> runners =
          stored.values().stream().map(attempt -> new AttemptRunner(order, attempt)).toList();
      return applier.withChangedFiles(
          resultOf(runners, Race.decide(List.copyOf(stored.values()), null)));
    }
    return action.record(() -> applier.withChangedFiles(attemptAndApply(stored)));
  }

  /// Gives every backend its attempt. None wins or loses, so a resume keeps those that failed.
  private ActionResult replay(Map<String, Attempt> stored) throws InterruptedException {
    var runners = new ArrayList<AttemptRunner>();
    try {
      var _ = races.runAttempts(stored, runners);
    } catch (DiagnosticException e) {
      return ActionResult.failed(StepError.of("workspace", e.firstError()));
    }
    return resultOfReplay(runners);
  }

  private static ActionResult resultOfReplay(List<AttemptRunner> runners) {
    List<Answer> answers = runners.stream().map(AttemptRunner::answer).toList();
    List<Attempt> attempts = runners.stream().map(AttemptRunner::attempt).toList();
    var work = new ActionResult.AgentWork(new Race(attempts, ""), "");
    var trace = new ActionResult.Asked(answers, "", null, null, work);
    String passed =
        answers.stream().filter(Answer::isGood).map(Answer::backend).collect(joining("\n"));
    return Answer.firstPause(answers)
        .map(pause -> ActionResult.failed(pause, trace))
        .orElse(ActionResult.of(passed, trace));
  }

  private ActionResult attemptAndApply(Map<String, Attempt> stored) throws InterruptedException {
    // Edits that an earlier start of this step applied must be gone before the project is copied.
    ActionResult cleared =
        applier.hasLeftovers() ? applier.exclusively(() -> ActionResult.EMPTY) : ActionResult.EMPTY;
    if (cleared.error() != null) {
      return cleared;
    }
    var runners = new ArrayList<AttemptRunner>();
    String first;
    try {
      first = races.runAttempts(stored, runners);
    } catch (DiagnosticException e) {
      return ActionResult.failed(StepError.of("workspace", e.firstError()));
    }
    List<Answer> answers = runners.stream().map(AttemptRunner::answer).toList();
    Optional<StepError> pause = Answer.firstPause(answers);
    if (pause.isPresent() && first == null) {
      return ActionResult.failed(pause.get(), ActionResult.Asked.undecided(answers));
    }
    Race race =
        Race.decide(
            runners.stream().map(AttemptRunner::attempt).toList(),
            races.isFallback() ? null : first);
    store.saveReason(race);
    // The winner is stored first. A kill in between then cannot make the step look as if it failed.
    race.attempts().stream()
        .sorted(Comparator.comparing(attempt -> attempt.verdict() != Attempt.Verdict.WON))
        .forEach(attempt -> store.save(attempt.mapConversation(run.redactor()::cover)));
    run.emit(new Event.RaceEnded(at, race));
    ActionResult result = resultOf(runners, race);
    Optional<Attempt> winner = race.winner();
    return winner.isEmpty() ? result : applier.exclusively(() -> apply(winner.get(), race, result));
  }

  private ActionResult apply(Attempt winner, Race race, ActionResult result)
      throws InterruptedException {
    ChangeSet work;
    ChangeSet merged;
    try {
      work = store.changes(winner);
      merged = work.mergedInto(EditApplier.rootOf(run));
    } catch (DiagnosticException e) {
      Diagnostic conflict =
          Diagnostic.error(e.firstError().message())
              .help(
                  "no file was changed; `lok runs diff "
                      + run.id()
                      + "` shows the work, and a resume applies it once the conflict is gone");
      return ActionResult.failed(StepError.of("edit", conflict), result.trace());
    }
    if (winner.check() == null) {
      var _ = order.verifier().lackOfCheck();
    } else if (!merged.pathsUnlikeIn(work).isEmpty()) {
      run.warn(
          at,
          "`verify` has not seen the merge with newer changes to "
              + EditRules.named(merged.pathsUnlikeIn(work))
              + "; run it again");
    }
    return applier
        .applyWinner(merged, winner.progress().answer(), race)
        .map(error -> ActionResult.failed(error, result.trace()))
        .orElse(result);
  }

  private ActionResult resultOf(List<AttemptRunner> runners, Race race)
      throws InterruptedException {
    List<Answer> answers = runners.stream().map(AttemptRunner::answer).toList();
    Optional<Attempt> winner = race.winner();
    if (winner.isEmpty()) {
      new Conversations(run, order.step(), at).keepFailed(answers);
      return ActionResult.failed(
          failureOf(answers),
          new ActionResult.Asked(answers, "", null, null, new ActionResult.AgentWork(race, "")));
    }
    Answer answer = answers.get(race.attempts().indexOf(winner.get()));
    new Conversations(run, order.step(), at).keep(answer);
    var work = new ActionResult.AgentWork(race, store.changes(winner.get()).diff());
    return ActionResult.of(
            answer.text(), new ActionResult.Asked(answers, answer.backend(), null, null, work))
        .shaped(order.step().outputSpec());
  }

  private static StepError failureOf(List<Answer> answers) {
    List<StepError> errors =
        answers.stream()
            .filter(answer -> answer.error() != null)
            .map(answer -> requireNonNull(answer.error()).in(answer.backend()))
            .toList();
    if (errors.size() == 1) {
      return errors.getFirst();
    }
    boolean isOneKind = errors.stream().map(StepError::kind).distinct().count() == 1;
    return new StepError(
        isOneKind ? errors.getFirst().kind() : "work",
        errors.stream().map(StepError::cause).collect(joining("\n", "no attempt succeeded\n", "")),
        "resume to try again, or say more in the prompt",
        null,
        false,
        StepError.firstReset(errors));
  }
}
