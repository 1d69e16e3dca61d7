package dev.lok.wave;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.ProcessLock;
import dev.lok.journal.Journal;
import dev.lok.project.Workspace;
import dev.lok.run.RunService;
import dev.lok.run.WorkspaceOptions;
import dev.lok.run.detach.RunMonitor;
import dev.lok.wave.file.Trigger;
import dev.lok.wave.file.Wave;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.file.WaveTrust;
import dev.lok.wave.repository.RepositoryView;
import dev.lok.wave.repository.WaveRepository;
import dev.lok.wave.state.Hold;
import dev.lok.wave.state.LocalTurn;
import dev.lok.wave.state.LocalWaveFiles;
import dev.lok.wave.state.WaveState;
import dev.lok.wave.state.WaveSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Ticks, runs, stops and starts waves. The terminal and a scheduler both go through this class.
///
/// @param options the user's `--config` and `--team`, which each turn's run gets too
public record WaveService(RunService runs, Workspace workspace, WorkspaceOptions options) {
  /// How long `stop` waits for a tick to record the turn that it ended.
  private static final Duration TIME_TO_RECORD = Duration.ofSeconds(10);

  /// Returns the names of the selected waves. Throws a usage error for an unknown name or group.
  public List<String> names(WaveSelection selection) {
    return select(selection, new WaveCatalog(workspace).all()).stream()
        .map(WaveCatalog.Entry::name)
        .toList();
  }

  /// Runs what is due. A wave's problem is in its outcome, and does not stop the other waves.
  ///
  /// @param now the time for schedules and days, or null for the real one
  public TickOutcome tick(
      WaveSelection selection, @Nullable Instant now, boolean isDryRun, WaveListener listener)
      throws InterruptedException {
    List<WaveCatalog.Entry> all = new WaveCatalog(workspace).all();
    var outcomes = new ArrayList<WaveOutcome>();
    for (WaveCatalog.Entry entry : sourcesFirst(select(selection, all))) {
      outcomes.add(
          attend(entry, all, now, isDryRun ? Purpose.DRY_RUN : Purpose.TICK, null, listener));
    }
    return new TickOutcome(List.copyOf(outcomes));
  }

  /// Makes one turn, or for a loop goes on until it stops. The call is the user's consent.
  public WaveOutcome run(String name, WaveListener listener) throws InterruptedException {
    return attendByName(name, Purpose.RUN, null, listener);
  }

  /// Like [#run], for a user who has agreed to the wave alone, and not to the project's settings.
  ///
  /// @param shown the [WaveTrust#fingerprint] of what the user saw. No turn starts once it differs.
  public WaveOutcome runAsShown(String name, String shown, WaveListener listener)
      throws InterruptedException {
    return attendByName(name, Purpose.RUN, shown, listener);
  }

  /// Says what [#run] would do first, and changes nothing.
  public WaveOutcome previewRun(String name, WaveListener listener) throws InterruptedException {
    return attendByName(name, Purpose.PREVIEW_RUN, null, listener);
  }

  private WaveOutcome attendByName(
      String name, Purpose purpose, @Nullable String shown, WaveListener listener)
      throws InterruptedException {
    List<WaveCatalog.Entry> all = new WaveCatalog(workspace).all();
    WaveCatalog.Entry entry = select(new WaveSelection(List.of(name), null), all).getFirst();
    var _ = entry.require();
    return attend(entry, all, null, purpose, shown, listener);
  }

  /// Ends the turn under way, and holds the wave until [#start]. It needs neither the remote nor a
  /// valid file.
  public StopOutcome stop(String name) throws InterruptedException {
    var catalog = new WaveCatalog(workspace);
    var _ = catalog.existingFile(name);
    LocalWaveFiles files = WaveContext.filesOf(workspace, name);
    files.setStopMarker();
    String run = files.turn().map(LocalTurn::run).orElse(null);
    boolean wasUnderWay = false;
    if (run != null && Journal.has(run, workspace.environment().directories())) {
      try (var monitor = RunMonitor.of(run, workspace.environment(), runs.warnings())) {
        wasUnderWay = monitor.stop();
      }
    }
    files.lock(TIME_TO_RECORD).ifPresent(ProcessLock::close);
    Diagnostic warning;
    try {
      warning = new WaveSwitch(context(catalog.load(name), null)).publishStop().orElse(null);
    } catch (DiagnosticException e) {
      warning = WaveSwitch.unpublished(name, e);
    }
    return new StopOutcome(wasUnderWay ? run : null, warning);
  }

  /// Lifts a stop, or a hold for failures or a quota. Returns the hold, if there was one.
  public Optional<Hold> start(String name) throws InterruptedException {
    return new WaveSwitch(context(new WaveCatalog(workspace).load(name), null)).start();
  }

  public WaveStatus status(Wave wave) throws InterruptedException {
    WaveContext context = context(wave, null);
    TickTime time = context.time();
    WaveSummary noted =
        WaveSummary.read(
            context.directories(), workspace.project().root(), wave.name(), time.real());
    WaveState state = context.files().state();
    RepositoryView view = WaveRepository.open(workspace.git(), wave).localView();
    var limits = new WaveLimits(wave, state, time);
    Hold hold =
        context.files().hasStopMarker()
            ? Hold.stopped(wave.name())
            : state
                .holdAt(time.real())
                .or(limits::dailyLimit)
                .or(() -> limits.maxOpen(view.openBranches()))
                .orElse(null);
    return new WaveStatus(
        new WaveSummary(
            noted.name(),
            noted.isRunning(),
            noted.run(),
            hold,
            noted.problem(),
            view.openBranches().size(),
            noted.today(),
            noted.turns()),
        new WaveTrust(workspace).isTrusted(wave),
        view,
        Optional.ofNullable(wave.cron()).flatMap(cron -> cron.next(time.real())).orElse(null),
        limits.liveClaims());
  }

  /// Says what a dry run would, from what this machine last saw and with no network.
  ///
  /// @param isByPerson whether to foresee `wave run`, and not a tick
  public WaveStatus.Forecast forecast(Wave wave, WaveStatus status, boolean isByPerson)
      throws InterruptedException {
    var sources = new HashMap<String, Instant>();
    for (Trigger trigger : wave.triggers()) {
      if (trigger instanceof Trigger.WaveEnded(String source, _)) {
        Optional.ofNullable(WaveContext.filesOf(workspace, source).state().history().lastGood())
            .ifPresent(last -> sources.put(source, last));
      }
    }
    var requests = new TurnRequests(wave, workspace, options, false);
    var tick = new WaveTick(context(wave, null), requests, sources, null, WaveListener.NONE);
    return switch (tick.previewOffline(isByPerson, status.repository())) {
      case Decision.Due due -> new WaveStatus.Forecast(due.turn(), "");
      case Decision.Idle idle -> new WaveStatus.Forecast(null, idle.reason());
    };
  }

  private enum Purpose {
    TICK,
    DRY_RUN,
    RUN,
    PREVIEW_RUN;

    boolean isByPerson() {
      return this == RUN || this == PREVIEW_RUN;
    }

    boolean isDry() {
      return this == DRY_RUN || this == PREVIEW_RUN;
    }
  }

  private WaveOutcome attend(
      WaveCatalog.Entry entry,
      List<WaveCatalog.Entry> all,
      @Nullable Instant now,
      Purpose purpose,
      @Nullable String shown,
      WaveListener listener)
      throws InterruptedException {
    WaveTick tick = null;
    WaveOutcome outcome;
    try {
      Wave wave = entry.require();
      entry.problems().forEach(runs.warnings());
      if (!purpose.isByPerson() && !new WaveTrust(workspace).isTrusted(wave)) {
        throw WaveTrust.objection(wave).usageError();
      }
      boolean isConsented = (purpose.isByPerson() && shown == null) || workspace.consented();
      var requests = new TurnRequests(wave, workspace, options, isConsented);
      tick = new WaveTick(context(wave, now), requests, sources(wave, all), shown, listener);
      Decision last =
          purpose.isDry() ? tick.preview(purpose.isByPerson()) : tick.run(purpose.isByPerson());
      outcome =
          switch (last) {
            case Decision.Due due ->
                new WaveOutcome(entry.name(), tick.turns(), due.turn(), null, "", List.of(), false);
            case Decision.Idle idle ->
                new WaveOutcome(
                    entry.name(), tick.turns(), null, idle.hold(), idle.reason(), List.of(), false);
          };
    } catch (DiagnosticException e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (!purpose.isDry()) {
        note(entry.name(), e);
      }
      outcome =
          new WaveOutcome(
              entry.name(),
              tick == null ? List.of() : tick.turns(),
              null,
              null,
              "",
              e.diagnostics(),
              e.exitCode() == ExitCode.USAGE);
    }
    listener.waveEnded(outcome);
    return outcome;
  }

  /// Keeps the problem for `lok status`.
  private void note(String wave, DiagnosticException problem) {
    LocalWaveFiles files = WaveContext.filesOf(workspace, wave);
    String message = workspace.backends().secrets().redact(problem.firstError()).message();
    try {
      files.saveNotes(files.notes().withProblem(MessageText.glimpse(message, 300)));
    } catch (DiagnosticException e) {
      runs.warnings().accept(e.firstError().as(Diagnostic.Severity.WARNING));
    }
  }

  /// Returns when each source of the wave last ended a turn well. A source that cannot be read
  /// keeps its signal for a later tick.
  private Map<String, Instant> sources(Wave wave, List<WaveCatalog.Entry> all)
      throws InterruptedException {
    var times = new HashMap<String, Instant>();
    for (WaveCatalog.Entry source : sourcesAmong(wave, all)) {
      try {
        Instant last = context(source.require(), null).store().read().history().lastGood();
        if (last != null) {
          times.put(source.name(), last);
        }
      } catch (DiagnosticException e) {
        runs.warnings()
            .accept(
                Diagnostic.warning(
                    "wave `"
                        + wave.name()
                        + "` cannot see the turns of `"
                        + source.name()
                        + "`: "
                        + e.firstError().message()));
      }
    }
    return times;
  }

  private List<WaveCatalog.Entry> select(WaveSelection selection, List<WaveCatalog.Entry> all) {
    var catalog = new WaveCatalog(workspace);
    selection.names().forEach(catalog::existingFile);
    String group = selection.group();
    if (group == null) {
      return all.stream()
          .filter(entry -> selection.names().isEmpty() || selection.names().contains(entry.name()))
          .toList();
    }
    all.stream()
        .filter(entry -> entry.wave() == null && !selection.names().contains(entry.name()))
        .forEach(
            entry ->
                runs.warnings()
                    .accept(
                        Diagnostic.warning(
                                "wave `" + entry.name() + "` has errors, so its group is unknown")
                            .help("`lok wave show " + entry.name() + "` lists them")));
    List<String> groups =
        all.stream().flatMap(entry -> Stream.ofNullable(groupOf(entry))).distinct().toList();
    if (!groups.contains(group)) {
      throw Diagnostic.error("no wave is in the group `" + group + "`")
          .help(
              groups.isEmpty() ? "set `group` in a wave's file" : TypoSuggester.help(group, groups))
          .usageError();
    }
    return all.stream()
        .filter(entry -> group.equals(groupOf(entry)) || selection.names().contains(entry.name()))
        .toList();
  }

  private static @Nullable String groupOf(WaveCatalog.Entry entry) {
    return entry.wave() == null ? null : entry.wave().group();
  }

  /// Puts each wave after those that trigger it, so that it gets its turn in the same tick.
  private static Set<WaveCatalog.Entry> sourcesFirst(List<WaveCatalog.Entry> entries) {
    var ordered = new LinkedHashSet<WaveCatalog.Entry>();
    entries.forEach(entry -> addAfterSources(entry, entries, ordered));
    return ordered;
  }

  /// The catalog refuses waves that trigger each other in a ring, so this ends.
  private static void addAfterSources(
      WaveCatalog.Entry entry, List<WaveCatalog.Entry> entries, Set<WaveCatalog.Entry> ordered) {
    if (!ordered.contains(entry) && entry.wave() != null) {
      sourcesAmong(entry.wave(), entries)
          .forEach(source -> addAfterSources(source, entries, ordered));
    }
    ordered.add(entry);
  }

  private static List<WaveCatalog.Entry> sourcesAmong(Wave wave, List<WaveCatalog.Entry> entries) {
    return entries.stream()
        .filter(
            entry ->
                wave.triggers().stream()
                    .anyMatch(
                        trigger ->
                            trigger instanceof Trigger.WaveEnded ended
                                && ended.source().equals(entry.name())))
        .toList();
  }

  private WaveContext context(Wave wave, @Nullable Instant now) {
    return WaveContext.of(runs, workspace, wave, now);
  }
}
