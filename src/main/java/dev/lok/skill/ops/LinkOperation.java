package dev.lok.skill.ops;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.LinkRemover;
import dev.lok.skill.Linker;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.live.LiveSkill;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;

/// Links the skills in the store into agents' folders, whether or not they are locked.
public record LinkOperation(SkillLibrary library, boolean dryRun, ChangeReview review) {
  public LinkOperation(SkillLibrary library) {
    this(library, false, ChangeReview.NONE);
  }

  /// With no names, this links every skill and also removes links to skills that are gone.
  public List<OperationResult> link(List<String> names, LinkOptions linkOptions) {
    if (!dryRun) {
      library.mendTextLinks();
    }
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      var linker = new Linker(transaction, linkOptions);
      var results = new ArrayList<OperationResult>();
      for (LibraryEntry entry : transaction.entries(names)) {
        if (entry.kind() != LockEntry.Kind.WORKFLOW) {
          OperationResult result =
              link(
                  names.isEmpty() ? entry : givenBack(entry, transaction, linker),
                  transaction,
                  linker);
          review.check(ChangeReview.Planned.of(entry, result), transaction);
          results.add(result);
        }
      }
      for (LibraryEntry gone :
          names.isEmpty() ? VerifyOperation.strays(library) : List.<LibraryEntry>of()) {
        new LinkRemover(library).unlink(gone, transaction);
        results.add(OperationResult.of(gone, OperationResult.State.REMOVED));
      }
      transaction.commit();
      return results;
    }
  }

  /// Records in the lock that the named agents get the skill.
  private LibraryEntry givenBack(
      LibraryEntry entry, LibraryTransaction transaction, Linker linker) {
    LockEntry lockEntry = entry.lockEntry();
    if (lockEntry == null || !entry.isPresent()) {
      return entry;
    }
    LockEntry chosen = lockEntry.choosing(linker.withNamedAgents(lockEntry.agents()));
    transaction.pin(chosen);
    return LibraryEntry.of(chosen, library.paths());
  }

  private OperationResult link(LibraryEntry entry, LibraryTransaction transaction, Linker linker) {
    boolean isRestored = false;
    if (entry.isLive()) {
      try {
        isRestored = new LiveSkill(library, entry).restore(transaction);
      } catch (DiagnosticException e) {
        return OperationResult.failed(entry, e);
      }
    } else if (!entry.isPresent()) {
      return VerifyOperation.notInstalled(entry);
    }
    Linker.Result links =
        entry.isLive()
            ? linker.linkLive(entry)
            : linker.link(
                entry, library.installed(entry).digest(), library.installed(entry)::cachedContent);
    var problems = new ArrayList<>(links.obstacles());
    if (linker.missesNamedAgent()) {
      problems.add(Diagnostic.error("an agent that you named gets no skills"));
    }
    return OperationResult.of(
            entry,
            !problems.isEmpty()
                ? OperationResult.State.FAILED
                : links.changed() || isRestored
                    ? OperationResult.State.LINKED
                    : OperationResult.State.OK)
        .seenBy(links.agents())
        .because(problems);
  }
}
