package dev.lok.hub;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntry;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.ops.LockOperation;
import dev.lok.skill.ops.SkillPackage;
import dev.lok.skill.ops.UpdateOperation;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Pulls the team's changes to skills that came from git hubs, and publishes the user's own
/// changes.
///
/// A skill that was never published stays on this machine.
public record SyncOperation(SelectedHubs hubs, Hub.@Nullable PushMode mode, boolean acceptRisk) {
  /// The result of a sync.
  ///
  /// @param newSkills the skills added to the hubs since the last sync that are not installed
  public record Result(List<OperationResult> results, List<HubEntry> newSkills) {}

  public Result sync() throws InterruptedException {
    List<Hub> git = hubs.git();
    if (git.isEmpty()) {
      throw Diagnostic.error("there is no git hub to sync with")
          .help("add one with `lok hub add NAME URL`")
          .usageError();
    }
    var results = new ArrayList<OperationResult>();
    var newSkills = new ArrayList<HubEntry>();
    for (Hub hub : git) {
      newSkills.addAll(newIn(hub));
      for (LibraryEntry entry : hubs.library().entries()) {
        if (entry.kind() == LockEntry.Kind.SKILL) {
          try {
            results.addAll(sync(settled(entry, hub), hub));
          } catch (DiagnosticException e) {
            results.add(
                OperationResult.of(
                        entry,
                        e.exitCode() == ExitCode.CHECK
                            ? OperationResult.State.INVALID
                            : OperationResult.State.FAILED)
                    .because(e.diagnostics()));
          }
        }
      }
    }
    return new Result(results, newSkills);
  }

  private List<HubEntry> newIn(Hub hub) throws InterruptedException {
    try {
      return new NewSkills(hubs, hub).take();
    } catch (DiagnosticException e) {
      // A warning is enough. If more than the catalog is broken, each of the hub's skills reports
      // the cause.
      hubs.library()
          .listener()
          .warn(
              Diagnostic.warning(
                  "cannot tell what is new in hub `"
                      + hub.name()
                      + "`: "
                      + e.firstError().message()));
      return List.of();
    }
  }

  private List<OperationResult> sync(LibraryEntry entry, Hub hub) throws InterruptedException {
    SkillLibrary library = hubs.library();
    if (!hubs.isFrom(entry, hub)) {
      return List.of();
    }
    var operation = new UpdateOperation(library, false, acceptRisk, false);
    PendingSubmissions proposed =
        PendingSubmissions.of(entry, hub, library.environment().directories());
    OperationResult pulled = operation.updateBeforePublishing(entry.name(), proposed::has);
    if (pulled.state() == OperationResult.State.CONFLICT) {
      return List.of(pulled);
    }
    LibraryEntry now = pulled.entry();
    proposed.settle(requireNonNull(now.lockEntry()).upstream());
    if (!now.isPresent()) {
      return List.of(
          OperationResult.of(now, OperationResult.State.MISSING)
              .because(
                  Diagnostic.error("some of what is locked is not installed")
                      .help("run `lok skill install`, or `lok skill remove NAME`")));
    } else if (pulled.state().code() != ExitCode.DONE || !operation.hasEdits(now)) {
      return List.of(pulled);
    }
    // A local hub is pushed to directly, because a plain folder has no pull requests.
    Hub.PushMode how =
        requireNonNullElse(
            mode,
            requireNonNullElse(
                hub.pushMode(), hub.isLocal() ? Hub.PushMode.DIRECT : Hub.PushMode.PR));
    OperationResult pushed =
        new PublishOperation(hubs, how, null, false, acceptRisk)
            .publish(SkillPackage.of(library, now.name()), hub, how);
    return pulled.state() == OperationResult.State.OK ? List.of(pushed) : List.of(pulled, pushed);
  }

  /// Locks a skill that has no source to the hub, once its first pull request has been merged.
  private LibraryEntry settled(LibraryEntry entry, Hub hub) throws InterruptedException {
    SkillLibrary library = hubs.library();
    PendingSubmissions proposed =
        PendingSubmissions.of(entry, hub, library.environment().directories());
    if (proposed.isEmpty() || entry.origin() != null) {
      return entry;
    }
    Snapshot now = library.sources().hub(hubs.sourceSpec(hub)).orElse(null);
    if (now == null) {
      return entry;
    }
    for (SourceEntry sourceEntry : SourceEntry.allIn(now, LockEntry.Kind.SKILL, "")) {
      if (sourceEntry.name().equals(entry.ownName())) {
        SkillFiles content = now.content(sourceEntry.path(), _ -> {});
        if (proposed.has(content.digest())) {
          LibraryEntry locked =
              new LockOperation(library)
                  .lockToSource(entry, now.origin().at(sourceEntry.path()), content);
          proposed.settle(content.digest());
          return locked;
        }
      }
    }
    return entry;
  }
}
