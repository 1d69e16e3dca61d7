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
/// @param note where a published skill went, which `url` may complete
public record Receipt(
    Holding holding,
    State state,
    List<Change> changes,
    List<String> agents,
    List<Hazard> hazards,
    List<Diagnostic> problems,
    String note,
    String url) {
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
    ADOPTED(ExitCode.DONE),
    PUBLISHED(ExitCode.DONE),
    PROPOSED(ExitCode.DONE),
    WAITING(ExitCode.DONE),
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

  public static Receipt of(Holding holding, State state) {
    return new Receipt(holding, state, List.of(), List.of(), List.of(), List.of(), "", "");
  }

  static Receipt failed(Holding holding, DiagnosticException e) {
    return of(holding, e.exitCode() == ExitCode.CHECK ? State.MISMATCH : State.FAILED)
        .because(e.diagnostics());
  }

  public Receipt changing(List<Change> files) {
    return new Receipt(holding, state, files, agents, hazards, problems, note, url);
  }

  Receipt seenBy(List<String> ids) {
    return new Receipt(holding, state, changes, ids, hazards, problems, note, url);
  }

  public Receipt scanned(List<Hazard> found) {
    return new Receipt(holding, state, changes, agents, found, problems, note, url);
  }

  public Receipt because(Diagnostic reason) {
    return because(List.of(reason));
  }

  public Receipt because(List<Diagnostic> reasons) {
    return new Receipt(holding, state, changes, agents, hazards, reasons, note, url);
  }

  public Receipt at(String where, String address) {
    return new Receipt(holding, state, changes, agents, hazards, problems, where, address);
  }

  public Json.Obj toJson() {
    return holding
        .toJson()
        .with("state", Words.keyword(state))
        .with("changes", Json.array(changes, Change::toJson))
        .with("agents", Json.strings(agents))
        .with("findings", Json.array(hazards, Hazard::toJson))
        .with("note", note.isEmpty() ? null : note)
        .with("url", url.isEmpty() ? null : url);
  }
}
