package dev.lok.skill.ops;

import dev.lok.agent.Agent;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkRemover;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.live.LiveSkill;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.store.AgentLink;
import dev.lok.skill.store.KnownSkills;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Removes locked skills or workflows, with their links. Edited files are backed up first.
public record RemoveOperation(SkillLibrary library, boolean dryRun, ChangeReview review) {
  public RemoveOperation(SkillLibrary library) {
    this(library, false, ChangeReview.NONE);
  }

  /// If one of the names cannot be removed, nothing is removed.
  public List<OperationResult> remove(LockEntry.Kind kind, List<String> names) {
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      List<LibraryEntry> named = transaction.entries(names);
      List<LibraryEntry> entries =
          named.stream()
              .filter(
                  entry ->
                      entry.kind() == kind
                          || (kind == LockEntry.Kind.SKILL && isMeantSubagent(entry, named, names)))
              .toList();
      for (LibraryEntry other : named) {
        if (entries.stream().noneMatch(entry -> entry.name().equals(other.name()))) {
          throw Diagnostic.error("`" + other.name() + "` is not a " + MessageText.keyword(kind))
              .help(
                  other.kind() == LockEntry.Kind.WORKFLOW
                      ? "use `lok workflow remove`"
                      : "use `lok skill remove`")
              .usageError();
        }
      }
      for (LibraryEntry entry : entries) {
        LockEntry lockEntry = entry.lockEntry();
        if (lockEntry == null) {
          throw Diagnostic.error(
                  "`"
                      + entry.name()
                      + "` is not in the lock, and lok removes only what it put there")
              .help(
                  "delete "
                      + library.environment().display(entry.place())
                      + " yourself, then run `lok skill link`")
              .failure();
        }
        if (entry.isLive()
            ? new LiveSkill(library, entry).displacesFiles()
            : entry.isPresent()
                && (lockEntry.origin() == null
                    || !library.installed(entry).digest().equals(lockEntry.upstream()))) {
          transaction.backUp(entry.place());
        }
        new LinkRemover(library).unlink(entry, transaction);
        transaction.remove(entry);
        review.check(
            ChangeReview.Planned.of(
                entry, OperationResult.of(entry, OperationResult.State.REMOVED)),
            transaction);
      }
      if (!dryRun) {
        entries.forEach(this::markAsKnown);
      }
      transaction.commit();
      return entries.stream()
          .map(entry -> OperationResult.of(entry, OperationResult.State.REMOVED))
          .toList();
    }
  }

  private void markAsKnown(LibraryEntry entry) {
    LockedSource origin = entry.origin();
    if (entry.kind() == LockEntry.Kind.SKILL && origin != null && origin.commit() != null) {
      KnownSkills.of(library.paths(), library.environment().directories())
          .add(origin.source(), entry.ownName());
    }
  }

  /// A name that a skill shares means the skill. The subagent then goes by its file name.
  private static boolean isMeantSubagent(
      LibraryEntry entry, List<LibraryEntry> named, List<String> names) {
    return entry.kind() == LockEntry.Kind.SUBAGENT
        && (names.contains(entry.folder())
            || named.stream()
                .noneMatch(
                    other ->
                        other.kind() == LockEntry.Kind.SKILL && other.name().equals(entry.name())));
  }

  /// Takes skills from some agents, and records that in the lock. If that cannot be done for one of
  /// them, nothing changes.
  public List<OperationResult> removeFrom(List<String> agentIds, List<String> names) {
    List<Agent> agents = library.agents().named(agentIds);
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      var results = new ArrayList<OperationResult>();
      for (LibraryEntry entry : transaction.entries(names)) {
        if (entry.kind() == LockEntry.Kind.SKILL) {
          OperationResult result = removeFrom(agents, entry, transaction);
          review.check(ChangeReview.Planned.of(entry, result), transaction);
          results.add(result);
        } else if (transaction.entries(List.of(entry.name())).stream()
            .noneMatch(other -> other.kind() == LockEntry.Kind.SKILL)) {
          throw Diagnostic.error("`" + entry.name() + "` is not a skill")
              .help("--agent works only for skills")
              .usageError();
        }
      }
      transaction.commit();
      return results;
    }
  }

  private OperationResult removeFrom(
      List<Agent> agents, LibraryEntry entry, LibraryTransaction transaction) {
    LockEntry lockEntry = entry.lockEntry();
    if (lockEntry == null) {
      throw Diagnostic.error(
              "`"
                  + entry.name()
                  + "` is not in the lock, which is where lok keeps the choice of agents")
          .help("run `lok skill lock " + entry.name() + "` first")
          .failure();
    }
    for (Agent agent : agents) {
      Optional<String> reason = library.whyInseparable(agents, agent, lockEntry.agents());
      if (reason.isPresent()) {
        throw Diagnostic.error(
                "`"
                    + entry.name()
                    + "` cannot be taken from "
                    + agent.name()
                    + " alone, because "
                    + reason.get())
            .help(
                library.folderOf(agent).isPresent()
                    ? "nothing has changed; name all the agents of that folder in --agent"
                    : "nothing has changed; without --agent, every agent loses it")
            .usageError();
      }
    }
    List<String> ids = agents.stream().map(Agent::id).toList();
    for (AgentLink link : library.slotsOf(entry)) {
      if (link.agentFolder().agents().stream().anyMatch(agents::contains)
          && link.state() != AgentLink.State.ABSENT
          && !new LinkRemover(library).unlink(entry, link, transaction, true)) {
        throw Diagnostic.error(
                library.environment().display(link.path())
                    + " would stay, since lok did not put it there")
            .help("nothing has changed; move it aside, and try again")
            .failure();
      }
    }
    LockEntry chosen = lockEntry.choosing(lockEntry.agents().taking(ids));
    transaction.pin(chosen);
    return OperationResult.of(
            LibraryEntry.of(chosen, library.paths()), OperationResult.State.UNLINKED)
        .seenBy(library.agentsOf(entry).stream().filter(id -> !ids.contains(id)).toList());
  }
}
