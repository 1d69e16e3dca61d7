package dev.lok.wave.state;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.LokDirectories;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// What this machine knows of a wave without git, the network or the wave's file.
///
/// @param isRunning whether a process on this machine is in a turn
/// @param run the run of the turn that is under way or waits to be resumed here, or null
/// @param hold why no turn starts, or null. A limit is as the latest tick found it.
/// @param problem why the latest tick skipped the wave or could not finish, or null
/// @param openBranches as the latest tick counted them
/// @param turns the last ten turns, oldest first
public record WaveSummary(
    String name,
    boolean isRunning,
    @Nullable String run,
    @Nullable Hold hold,
    @Nullable String problem,
    int openBranches,
    Spending today,
    List<TurnRecord> turns) {
  /// Reads a few small files. One that is damaged becomes the summary's `problem`.
  ///
  /// @param project the project's root
  public static WaveSummary read(
      LokDirectories directories, Path project, String name, Instant now) {
    var files = LocalWaveFiles.of(directories, project, name);
    try {
      WaveState state = files.state();
      TickNotes notes = files.notes();
      Optional<LocalTurn> turn = files.turn();
      Hold limit = notes.limit() == null || notes.limit().isOver(now) ? null : notes.limit();
      return new WaveSummary(
          name,
          turn.isPresent() && files.isLocked(),
          turn.map(LocalTurn::run).orElse(null),
          files.hasStopMarker() ? Hold.stopped(name) : state.holdAt(now).orElse(limit),
          notes.problem(),
          notes.openBranches(),
          state.spending().at(now),
          state.history().recent());
    } catch (DiagnosticException e) {
      return new WaveSummary(
          name, false, null, null, e.firstError().message(), 0, Spending.NONE, List.of());
    }
  }

  public Optional<TurnRecord> lastTurn() {
    return turns.isEmpty() ? Optional.empty() : Optional.of(turns.getLast());
  }

  /// Whether the last turn waits for a person's answer, and no tick has had a problem since.
  public boolean isAsking() {
    return problem == null
        && lastTurn().filter(last -> last.result() == TurnRecord.Result.NEEDS_ANSWER).isPresent();
  }

  /// Whether a person should look: a tick had a problem, or the last turn failed or needs an
  /// answer.
  public boolean needsAttention() {
    TurnRecord.Result last = lastTurn().map(TurnRecord::result).orElse(null);
    return problem != null
        || last == TurnRecord.Result.FAILED
        || last == TurnRecord.Result.NEEDS_ANSWER;
  }
}
