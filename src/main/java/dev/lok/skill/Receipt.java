package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.skill.content.Change;
import dev.lok.skill.scan.Hazard;
import java.util.List;

/// What an operation did with one skill or workflow, or found it to be.
///
/// @param agents the ids of those that see it, where the operation has to do with that
public record Receipt(
    Holding holding,
    State state,
    List<Change> changes,
    List<String> agents,
    List<Hazard> hazards,
    List<Diagnostic> problems) {
  /// Each with the exit code that it calls for.
  public enum State {
    OK(ExitCode.DONE),
    ADDED(ExitCode.DONE),
    INSTALLED(ExitCode.DONE),
    UPDATED(ExitCode.DONE),
    MERGED(ExitCode.DONE),
    EDITED(ExitCode.DONE),
    LINKED(ExitCode.DONE),
    LOCKED(ExitCode.DONE),
    REMOVED(ExitCode.DONE),
    OUTDATED(ExitCode.DONE),
    UNLOCKED(ExitCode.DONE),
    FAILED(ExitCode.FAILED),
    CONFLICT(ExitCode.FAILED),
    MODIFIED(ExitCode.CHECK),
    MISSING(ExitCode.CHECK),
    STALE(ExitCode.CHECK),
    BROKEN(ExitCode.CHECK),
    MISMATCH(ExitCode.CHECK),
    BLOCKED(ExitCode.CHECK),
    INVALID(ExitCode.CHECK);

    private final ExitCode code;

    State(ExitCode code) {
      this.code = code;
    }

    public ExitCode code() {
      return code;
    }
  }

  static Receipt of(Holding holding, State state) {
    return new Receipt(holding, state, List.of(), List.of(), List.of(), List.of());
  }

  static Receipt failed(Holding holding, DiagnosticException e) {
    return of(holding, e.exitCode() == ExitCode.CHECK ? State.MISMATCH : State.FAILED)
        .because(e.diagnostics());
  }

  Receipt changing(List<Change> files) {
    return new Receipt(holding, state, files, agents, hazards, problems);
  }

  Receipt seenBy(List<String> ids) {
    return new Receipt(holding, state, changes, ids, hazards, problems);
  }

  Receipt scanned(List<Hazard> found) {
    return new Receipt(holding, state, changes, agents, found, problems);
  }

  Receipt because(List<Diagnostic> reasons) {
    return new Receipt(holding, state, changes, agents, hazards, reasons);
  }

  public Json.Obj toJson() {
    return holding
        .toJson()
        .with("state", Words.keyword(state))
        .with("changes", Json.array(changes, Change::toJson))
        .with("agents", Json.strings(agents))
        .with("findings", Json.array(hazards, Hazard::toJson));
  }
}
