package dev.lok.wave;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.ProcessLock;
import dev.lok.run.branch.BranchRequest;
import dev.lok.wave.file.Mode;
import dev.lok.wave.file.Wave;
import dev.lok.wave.file.WaveTrust;
import dev.lok.wave.repository.RepositoryView;
import dev.lok.wave.repository.WaveRepository;
import dev.lok.wave.state.Claim;
import dev.lok.wave.state.Day;
import dev.lok.wave.state.Hold;
import dev.lok.wave.state.LocalTurn;
import dev.lok.wave.state.LocalWaveFiles;
import dev.lok.wave.state.Spending;
import dev.lok.wave.state.TickNotes;
import dev.lok.wave.state.Turn;
import dev.lok.wave.state.TurnRecord;
import dev.lok.wave.state.WaveState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Does all that is due for one wave, one turn after another.
final class WaveTick {
  /// `lok status` tests the lock, and holds it for an instant.
  private static final Duration WAIT_FOR_LOCK = Duration.ofMillis(300);

  private final WaveContext context;
  private final Wave wave;
  private final LocalWaveFiles files;
  private final TurnRequests requests;
  private final TurnRunner runner;
  private final Map<String, Instant> sources;
  private final @Nullable String shown;
  private final List<TurnRecord> turns = new ArrayList<>();
  private final Set<Diagnostic> warned = new HashSet<>();

  /// Whether a person has asked for a turn that has not been made yet.
  private boolean isAsked;

  /// Why the tick must end for this wave, even if more is due.
  private @Nullable String lastWord;

  /// @param sources when each source wave last ended a turn well, if it ever has
  /// @param shown the fingerprint that the user has agreed to for this command, or null
  WaveTick(
      WaveContext context,
      TurnRequests requests,
      Map<String, Instant> sources,
      @Nullable String shown,
      WaveListener listener) {
    this.context = context;
    this.wave = context.wave();
    this.files = context.files();
    this.requests = requests;
    this.runner = new TurnRunner(context, requests, listener);
    this.sources = sources;
    this.shown = shown;
  }

  /// The turns that were recorded, even if the tick then threw.
  List<TurnRecord> turns() {
    return List.copyOf(turns);
  }

  /// Says what [#run] would do first, and changes nothing.
  Decision preview(boolean isByPerson) throws InterruptedException {
    Optional<Decision.Idle> local = localObstacle();
    return local.isPresent() ? local.get() : decide(isByPerson, context.store().read(), view());
  }

  /// Like [#preview], from this machine's copy of the state.
  Decision previewOffline(boolean isByPerson, RepositoryView view) throws InterruptedException {
    Optional<Decision.Idle> local = localObstacle();
    return local.isPresent() ? local.get() : decide(isByPerson, files.state(), view);
  }

  private Optional<Decision.Idle> localObstacle() {
    if (files.hasStopMarker()) {
      return Optional.of(Decision.Idle.heldBy(Hold.stopped(wave.name())));
    }
    return files.isLocked() ? Optional.of(busy()) : Optional.empty();
  }

  private Decision decide(boolean isByPerson, WaveState stored, RepositoryView view)
      throws InterruptedException {
    WaveState state =
        isByPerson && stored.isHeldFor(Hold.Reason.FAILURES) ? WaveSwitch.released(stored) : stored;
    Optional<Claim> own = ownClaim(state);
    if (own.isEmpty()) {
      return planner(state, view).next(isByPerson);
    }
    Optional<Decision.Idle> obstacle = limits(state.without(own.get())).obstacle();
    return obstacle.isPresent() ? obstacle.get() : new Decision.Due(own.get().turn(), null);
  }

  /// Returns why no further turn starts.
  ///
  /// @param isByPerson whether this is `wave run`, and not a tick
  Decision.Idle run(boolean isByPerson) throws InterruptedException {
    Optional<ProcessLock> lock = files.lock(WAIT_FOR_LOCK);
    if (lock.isEmpty()) {
      return busy();
    }
    try (var _ = lock.get()) {
      isAsked = isByPerson;
      if (isByPerson && !files.hasStopMarker()) {
        context
            .store()
            .update(
                state ->
                    state.isHeldFor(Hold.Reason.FAILURES) ? WaveSwitch.released(state) : state);
      }
      while (true) {
        if (isByPerson && !isAsked && wave.mode() != Mode.LOOP && lastWord == null) {
          lastWord = "it has had its turn";
        }
        Optional<Decision.Idle> idle = step();
        if (idle.isPresent()) {
          return idle.get();
        }
      }
    }
  }

  /// Does one thing, or returns why there is nothing to do.
  private Optional<Decision.Idle> step() throws InterruptedException {
    if (files.hasStopMarker()) {
      new WaveSwitch(context).publishStop().ifPresent(this::warn);
      return Optional.of(Decision.Idle.heldBy(Hold.stopped(wave.name())));
    }
    // The state is read first. A branch is pushed before its claim is released, so a view that is
    // read later has the branch of every claim that this state lacks.
    WaveState state = context.store().update(UnaryOperator.identity());
    RepositoryView view = view();
    WaveLimits limits = limits(state);
    Hold limit = limits.dailyLimit().or(() -> limits.maxOpen(view.openBranches())).orElse(null);
    files.saveNotes(
        new TickNotes(view.openBranches().size(), context.now() == null ? limit : null, null));
    if (lastWord != null) {
      return Optional.of(
          state
              .holdAt(context.time().real())
              .or(limits::dailyLimit)
              .map(Decision.Idle::heldBy)
              .orElse(Decision.Idle.because(lastWord)));
    }
    Map<String, String> firstTips =
        new PendingSignals(wave, state.handled(), view, sources).firstTips();
    if (!firstTips.isEmpty()) {
      context
          .store()
          .update(now -> now.decidesLike(state) ? now.with(now.handled().seeing(firstTips)) : now);
      return Optional.empty();
    }
    Optional<Claim> own = ownClaim(state);
    if (own.isPresent()) {
      return goOn(own.get(), state, view);
    }
    removeLeftovers(state);
    for (Claim claim : state.claims()) {
      if (!limits.liveClaims().contains(claim)) {
        expire(claim, state, view);
        return Optional.empty();
      }
    }
    return switch (planner(state, view).next(isAsked)) {
      case Decision.Idle idle -> Optional.of(idle);
      case Decision.Due due when wasDelivered(due.turn()) ->
          Optional.of(
              Decision.Idle.because("the branch of " + due.turn().subject() + " is gone already"));
      case Decision.Due due -> {
        requireTrust();
        runner.start(due, state, view).ifPresent(this::ran);
        yield Optional.empty();
      }
    };
  }

  /// Deals with this machine's own claim, which a kill or a limit has left.
  private Optional<Decision.Idle> goOn(Claim claim, WaveState state, RepositoryView view)
      throws InterruptedException {
    Optional<LocalTurn> local = files.turn().filter(turn -> turn.claim().equals(claim.id()));
    Optional<RunReport> found = local.flatMap(turn -> context.report(turn.run()));
    if (local.isEmpty() || found.isEmpty()) {
      // No run began, or it was deleted. The planner finds the work again if it is still due.
      context.store().update(now -> now.without(claim));
      return Optional.empty();
    }
    RunReport report = found.get();
    if (report.isRunning()) {
      return Optional.of(
          Decision.Idle.because(
              "run " + local.get().run() + " was resumed by hand, and is under way"));
    }
    Optional<Settlement> settled = runner.recover(claim, local.get(), report, view);
    if (settled.isPresent()) {
      turns.add(settled.get().record());
      return Optional.empty();
    }
    if (!report.spending().since(claim.charged()).equals(Spending.NONE)) {
      Day day = context.time().day(wave);
      context.store().update(now -> now.charging(claim, report.spending(), day));
      return Optional.empty();
    }
    // A delivery calls no backend, so the limits on spending do not hold it.
    boolean isDelivery = local.get().plan().isCommitted(context.directories());
    Optional<Decision.Idle> obstacle =
        isDelivery && !state.isHeldFor(Hold.Reason.STOPPED)
            ? Optional.empty()
            : limits(state.without(claim)).obstacle();
    if (obstacle.isEmpty()) {
      requireTrust();
      runner.resume(claim, local.get(), report, state, view).ifPresent(this::ran);
    }
    return obstacle;
  }

  private void expire(Claim claim, WaveState state, RepositoryView view)
      throws InterruptedException {
    Settlement settlement =
        new TurnJudge(context, claim, null, claim.charged()).expired(state, view);
    runner.settleExpired(claim, settlement).ifPresent(turns::add);
  }

  /// Cleans up after a turn that was recorded just before a kill, or whose claim was lost.
  private void removeLeftovers(WaveState state) throws InterruptedException {
    Optional<LocalTurn> local = files.turn();
    if (local.isPresent()) {
      String run = local.get().run();
      TurnRecord.Result result =
          state.history().recent().reversed().stream()
              .filter(record -> run != null && run.equals(record.run()))
              .findFirst()
              .map(TurnRecord::result)
              .orElse(null);
      new TurnLeftovers(context).remove(local.get(), result);
    }
  }

  private void ran(Settlement settlement) {
    TurnRecord record = settlement.record();
    turns.add(record);
    isAsked = false;
    boolean endsLoop = wave.mode() == Mode.LOOP && !record.turn().cause().isRepair();
    lastWord =
        switch (record.result()) {
          case DELIVERED -> null;
          case UNCHANGED -> endsLoop ? "a turn changed nothing" : null;
          case FAILED ->
              settlement.work() == Settlement.Work.STILL_DUE ? "the next tick tries again" : null;
          case POSTPONED -> "a later tick resumes the run";
          case NEEDS_ANSWER -> "a run waits for a person";
          case STOPPED -> "its run was stopped";
          case SUPERSEDED -> "another machine has its work";
        };
  }

  /// Whether this tick has delivered the same item. If something deletes each new branch, a loop
  /// would otherwise pay for that item without end.
  private boolean wasDelivered(Turn turn) {
    return turn.item() != null
        && turns.stream()
            .anyMatch(
                record ->
                    record.result() == TurnRecord.Result.DELIVERED
                        && Objects.equals(record.turn().item(), turn.item()));
  }

  /// A pull may change a workflow while a loop goes on.
  private void requireTrust() {
    var trust = new WaveTrust(context.workspace());
    if (shown != null) {
      trust.requireAsShown(wave, shown);
    } else if (!requests.isConsented() && !trust.isTrusted(wave)) {
      throw WaveTrust.objection(wave).usageError();
    }
  }

  private Optional<Claim> ownClaim(WaveState state) {
    String machine = files.machine().orElse("");
    // Only this machine can claim a wave that does not push, under whatever name.
    return state.claims().stream()
        .filter(
            claim ->
                claim.machine().equals(machine) || wave.deliver() == BranchRequest.Delivery.BRANCH)
        .findFirst();
  }

  private RepositoryView view() throws InterruptedException {
    RepositoryView view = WaveRepository.open(context.workspace().git(), wave).view();
    view.backlogWarnings().forEach(this::warn);
    return view;
  }

  private TurnPlanner planner(WaveState state, RepositoryView view) {
    return new TurnPlanner(
        wave, state, view, context.time(), sources, requests::hasTask, this::warn);
  }

  private WaveLimits limits(WaveState state) {
    return new WaveLimits(wave, state, context.time());
  }

  private void warn(Diagnostic warning) {
    if (warned.add(warning)) {
      context.runs().warnings().accept(warning);
    }
  }

  private static Decision.Idle busy() {
    return Decision.Idle.because("another lok on this machine is working on it");
  }
}
