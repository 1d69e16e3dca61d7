package dev.lok.engine;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.lok.backend.Request;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import dev.lok.project.Workspace;
import dev.lok.template.Scope;
import dev.lok.template.Value;
import dev.lok.workflow.Action;
import dev.lok.workflow.Workflow;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What all the steps of one attempt at a run share.
final class RunContext {
  /// Each script holds two pipes and a thread of lok's, and the system has only so many.
  private static final int MOST_SCRIPTS_AT_ONCE = 256;

  /// What an attempt takes over from those before it. A new run has none of it but its start.
  ///
  /// @param memory as it stood at the start, so that the run's own stores change no earlier prompt
  record Past(Instant started, Json memory, ReplayIndex replay, BudgetTracker budgetTracker) {}

  private final Workspace workspace;
  private final @Nullable Stubs stubs;
  private final AttemptOptions options;
  private final Past past;
  private final JournalListener journalListener;
  private final Consumer<Event> listener;
  private final Semaphore scriptSlots = new Semaphore(MOST_SCRIPTS_AT_ONCE, true);
  private final IdentityHashMap<Workflow, Set<String>> editSources = new IdentityHashMap<>();
  private final CommandWrapper wrapper = new CommandWrapper();
  private final ReviewCollector reviewCollector = new ReviewCollector();
  private final Semaphore editing = new Semaphore(1, true);
  private final Map<StepAddress, Request> questions = new ConcurrentHashMap<>();
  private final Map<StepAddress, List<Answer>> held = new HashMap<>();
  private final Map<StepAddress, Set<CacheEntry>> cacheEntries = new ConcurrentHashMap<>();
  private final Set<String> spentAnswers = ConcurrentHashMap.newKeySet();

  RunContext(
      Workspace workspace,
      @Nullable Stubs stubs,
      AttemptOptions options,
      Past past,
      JournalListener journalListener,
      Consumer<Event> listener) {
    this.workspace = workspace;
    this.stubs = stubs;
    this.options = options;
    this.past = past;
    this.journalListener = journalListener;
    this.listener = journalListener.andThen(listener);
  }

  ReviewCollector reviewCollector() {
    return reviewCollector;
  }

  CommandWrapper wrapper() {
    return wrapper;
  }

  String id() {
    return journalListener.book().id();
  }

  Workspace workspace() {
    return workspace;
  }

  @Nullable Stubs stubs() {
    return stubs;
  }

  AttemptOptions options() {
    return options;
  }

  ReplayIndex replay() {
    return past.replay;
  }

  /// A step's scope, with memory as the run found it unless the step comes after a store.
  Scope withMemory(Scope scope, StepAddress step) {
    return past.memory.isNull() || replay().followsStore(step)
        ? scope
        : scope.with("memory", Value.of(past.memory));
  }

  BudgetTracker budgetTracker() {
    return past.budgetTracker;
  }

  JournalRedactor redactor() {
    return journalListener.redactor();
  }

  /// What templates take for "now". It stands still, or no resumed step would see the same input.
  Clock clock() {
    return Clock.fixed(past.started, ZoneOffset.UTC);
  }

  Duration elapsed() {
    return journalListener.book().elapsed();
  }

  Semaphore scriptSlots() {
    return scriptSlots;
  }

  Semaphore editing() {
    return editing;
  }

  /// The steps whose answers an `apply` step takes, and which must so be told how to write edits.
  synchronized Set<String> editSources(Workflow workflow) {
    return editSources.computeIfAbsent(
        workflow,
        _ ->
            workflow.steps().stream()
                .flatMap(
                    step ->
                        step.action() instanceof Action.Apply apply
                            ? Stream.of(apply.source().member(1))
                            : Stream.empty())
                .collect(toSet()));
  }

  /// Keeps a question that may have to be put again, or that findings are checked against.
  void keepQuestion(StepAddress at, Request request) {
    questions.put(at, request);
  }

  Optional<Request> questionOf(StepAddress at) {
    return Optional.ofNullable(questions.get(at));
  }

  /// Where the cache keeps the answers to the calls made at this address.
  Set<CacheEntry> cacheEntriesAt(StepAddress at) {
    return cacheEntries.computeIfAbsent(at, _ -> ConcurrentHashMap.newKeySet());
  }

  /// The names in `--answer` that a loop's turn has used.
  Set<String> spentAnswers() {
    return spentAnswers;
  }

  void emit(Event event) {
    listener.accept(event);
  }

  void tell(StepAddress at, String text) {
    emit(new Event.Remark(at, false, redactor().secrets().redact(text)));
  }

  void warn(StepAddress at, String text) {
    emit(new Event.Remark(at, true, redactor().secrets().redact(text)));
  }

  /// Makes calls side by side, unless the config asks for one at a time.
  List<Answer> callAll(List<TaskScope.Task<Answer>> calls) throws InterruptedException {
    return TaskScope.all(calls, workspace.config().defaults().parallel() ? calls.size() : 1);
  }

  /// Puts work in the journal. Nothing may use it before this returns.
  void record(
      StepAddress at,
      String key,
      String backend,
      WorkRecord.State state,
      String input,
      Json.Obj result,
      WorkRecord.Cost cost) {
    emit(
        new Event.Worked(
            new WorkRecord(
                replay().number(at, backend, state != WorkRecord.State.CANCELLED),
                at.label(),
                at.within(),
                key,
                backend,
                state,
                redactor().cover(input),
                redactor().hide(result, key),
                cost)));
  }

  /// Holds an answer in case the steps around it are stopped.
  synchronized void hold(StepAddress at, Answer answer) {
    for (StepAddress step = at; step != null; step = step.caller()) {
      held.computeIfAbsent(step.whole(), _ -> new ArrayList<>()).add(answer);
    }
  }

  /// The answers that were held for a step which has now ended.
  synchronized List<Answer> release(StepAddress step) {
    return requireNonNullElse(held.remove(step), List.of());
  }
}
