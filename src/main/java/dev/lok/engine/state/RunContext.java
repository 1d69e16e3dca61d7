package dev.lok.engine.state;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.lok.backend.call.Request;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.Event;
import dev.lok.engine.event.Question;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.resume.JournalListener;
import dev.lok.engine.resume.JournalRedactor;
import dev.lok.engine.resume.ReplayIndex;
import dev.lok.journal.WorkRecord;
import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import dev.lok.project.Workspace;
import dev.lok.skill.LibraryEntry;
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

/// The state that all steps share during one attempt at a run.
public final class RunContext {
  /// Scripts are limited because each one needs two pipes and a thread.
  private static final int MOST_SCRIPTS_AT_ONCE = 256;

  /// The state that an attempt inherits from earlier attempts. A new run has only a start time.
  ///
  /// @param memory the project's memory when the run started, so that the run's own `store` steps
  ///   do not change earlier prompts
  public record Past(
      Instant started, Json memory, ReplayIndex replay, BudgetTracker budgetTracker) {}

  private final Workspace workspace;
  private final @Nullable Stubs stubs;
  private final Map<String, LibraryEntry> fetchedSkills;
  private final AttemptOptions options;
  private final Past past;
  private final JournalListener journalListener;
  private final Consumer<Event> listener;
  private final Semaphore scriptSlots = new Semaphore(MOST_SCRIPTS_AT_ONCE, true);
  private final IdentityHashMap<Workflow, Set<String>> editSources = new IdentityHashMap<>();
  private final CommandWrapper wrapper = new CommandWrapper();
  private final ReviewCollector reviewCollector = new ReviewCollector();
  private final ConversationIndex conversations = new ConversationIndex();
  private final Rollbacks rollbacks = new Rollbacks();
  private final Semaphore editing = new Semaphore(1, true);
  private final Map<StepAddress, Request> questions = new ConcurrentHashMap<>();
  private final Map<StepAddress, List<Answer>> held = new HashMap<>();
  private final Map<StepAddress, Set<CacheEntry>> cacheEntries = new ConcurrentHashMap<>();
  private final Set<String> warned = ConcurrentHashMap.newKeySet();
  private final Set<String> spentAnswers = ConcurrentHashMap.newKeySet();

  public RunContext(
      Workspace workspace,
      @Nullable Stubs stubs,
      Map<String, LibraryEntry> fetchedSkills,
      AttemptOptions options,
      Past past,
      JournalListener journalListener,
      Consumer<Event> listener) {
    this.workspace = workspace;
    this.stubs = stubs;
    this.fetchedSkills = fetchedSkills;
    this.options = options;
    this.past = past;
    this.journalListener = journalListener;
    this.listener = journalListener.andThen(listener);
  }

  public ReviewCollector reviewCollector() {
    return reviewCollector;
  }

  public ConversationIndex conversations() {
    return conversations;
  }

  /// Marks the calls with these numbers in the journal as the ends of a step's conversations.
  public void keepConversations(List<Long> calls) {
    journalListener.writer().keepConversations(calls);
  }

  public Rollbacks rollbacks() {
    return rollbacks;
  }

  public CommandWrapper wrapper() {
    return wrapper;
  }

  public String id() {
    return journalListener.writer().id();
  }

  public Workspace workspace() {
    return workspace;
  }

  public @Nullable Stubs stubs() {
    return stubs;
  }

  /// Returns the skills that the run uses without installing them, by the word that names each.
  public Map<String, LibraryEntry> fetchedSkills() {
    return fetchedSkills;
  }

  public AttemptOptions options() {
    return options;
  }

  public ReplayIndex replay() {
    return past.replay;
  }

  /// Adds the memory from the start of the run to a step's scope. A step that comes after a `store`
  /// step keeps seeing the current memory.
  public Scope withMemory(Scope scope, StepAddress step) {
    return past.memory.isNull() || replay().followsStore(step)
        ? scope
        : scope.with("memory", Value.of(past.memory));
  }

  public BudgetTracker budgetTracker() {
    return past.budgetTracker;
  }

  public JournalRedactor redactor() {
    return journalListener.redactor();
  }

  /// Returns the clock that templates use. It is fixed at the run's start, because a resumed step
  /// would otherwise never see the same input.
  public Clock clock() {
    return Clock.fixed(past.started, ZoneOffset.UTC);
  }

  public Duration elapsed() {
    return journalListener.writer().elapsed();
  }

  public Semaphore scriptSlots() {
    return scriptSlots;
  }

  public Semaphore editPermit() {
    return editing;
  }

  /// Returns the steps whose answers an `apply` step uses. Their prompts must explain the edit
  /// format.
  public synchronized Set<String> editSources(Workflow workflow) {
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

  /// Saves a request, so that it can be sent again or findings can be checked against it.
  public void keepQuestion(StepAddress at, Request request) {
    questions.put(at, request);
  }

  public Optional<Request> questionOf(StepAddress at) {
    return Optional.ofNullable(questions.get(at));
  }

  /// Returns the cache entries of the calls made at this address.
  public Set<CacheEntry> cacheEntriesAt(StepAddress at) {
    return cacheEntries.computeIfAbsent(at, _ -> ConcurrentHashMap.newKeySet());
  }

  /// Returns the `--answer` names that a loop iteration has already used.
  public Set<String> spentAnswers() {
    return spentAnswers;
  }

  public void emit(Event event) {
    listener.accept(event);
  }

  /// Puts a question to the user through `prompt`, and lets the listeners know of it.
  public <T> Optional<T> ask(StepAddress at, Question question, TaskScope.Task<Optional<T>> prompt)
      throws InterruptedException {
    emit(new Event.QuestionAsked(at, question));
    Optional<T> answer = Optional.empty();
    try {
      answer = prompt.run();
      return answer;
    } finally {
      emit(new Event.QuestionEnded(at, answer.isPresent()));
    }
  }

  public void tell(StepAddress at, String text) {
    emit(new Event.Remark(at, false, redactor().secrets().redact(text)));
  }

  public void warn(StepAddress at, String text) {
    emit(new Event.Remark(at, true, redactor().secrets().redact(text)));
  }

  /// Gives a warning, unless this attempt has given the same one before.
  public void warnOnce(StepAddress at, Diagnostic warning) {
    if (warned.add(warning.message())) {
      warn(at, warning.message() + (warning.help() == null ? "" : " (" + warning.help() + ")"));
    }
  }

  /// Runs calls in parallel, unless the config asks for one at a time.
  public List<Answer> callAll(List<TaskScope.Task<Answer>> calls) throws InterruptedException {
    return TaskScope.all(calls, workspace.config().defaults().parallel() ? calls.size() : 1);
  }

  /// Records work in the journal, and returns its number. The result must not be used before this
  /// method returns.
  public long record(
      StepAddress at,
      String key,
      String backend,
      WorkRecord.State state,
      String input,
      Json.Obj result,
      WorkRecord.Cost cost) {
    long number = replay().number(at, backend, state != WorkRecord.State.CANCELLED);
    emit(
        new Event.Worked(
            new WorkRecord(
                number,
                at.label(),
                at.within(),
                key,
                backend,
                state,
                redactor().cover(input),
                redactor().hide(result, key),
                cost)));
    return number;
  }

  /// Keeps an answer so that it is not lost if the enclosing steps are cancelled.
  public synchronized void hold(StepAddress at, Answer answer) {
    for (StepAddress step = at; step != null; step = step.caller()) {
      held.computeIfAbsent(step.whole(), _ -> new ArrayList<>()).add(answer);
    }
  }

  /// Removes and returns the answers that [#hold] kept for a step that has now ended.
  public synchronized List<Answer> release(StepAddress step) {
    return requireNonNullElse(held.remove(step), List.of());
  }
}
