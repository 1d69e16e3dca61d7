package dev.lok.skill.ops;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.json.Json;
import dev.lok.skill.InstalledFiles;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LockedFileFetcher;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Patch;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;

/// How one skill has been edited here, and what an update would bring.
///
/// @param problems why one of the two could not be worked out
public record SkillDiff(
    LibraryEntry entry, Patch local, Patch incoming, List<Diagnostic> problems) {
  /// If `offline` is set, nothing is fetched and only the local edits are compared.
  public static List<SkillDiff> of(SkillLibrary library, List<String> names, boolean offline)
      throws InterruptedException {
    library.requireLock();
    var comparisons = new ArrayList<SkillDiff>();
    for (LibraryEntry entry : library.named(names)) {
      if (entry.isLive()) {
        library
            .listener()
            .note(
                "`"
                    + entry.name()
                    + "` is live, so there is no locked version to compare it with.");
      } else if (entry.lockEntry() != null) {
        comparisons.add(of(library, entry, entry.lockEntry(), offline));
      }
    }
    return comparisons;
  }

  /// Compares one locked entry that is not live.
  public static SkillDiff of(
      SkillLibrary library, LibraryEntry entry, LockEntry lockEntry, boolean offline)
      throws InterruptedException {
    var lockedFiles = new LockedFileFetcher(library);
    InstalledFiles installed = library.installed(entry);
    Patch local = Patch.NONE;
    try {
      if (entry.isPresent()
          && !installed.digest().equals(lockEntry.upstream())
          && !library.isBehind(entry)) {
        local =
            Patch.between(
                lockedFiles.upstream(lockedFiles.ancestor(entry, lockEntry)),
                installed.content(),
                entry.folder());
      }
      SkillFiles latest =
          offline || lockEntry.origin() == null
              ? null
              : lockedFiles.latest(lockEntry, lockEntry.origin()).content();
      if (latest == null || latest.digest().equals(lockEntry.upstream())) {
        return new SkillDiff(entry, local, Patch.NONE, List.of());
      }
      SkillFiles base =
          installed.digest().equals(lockEntry.upstream())
              ? installed.content()
              : lockedFiles.upstream(lockEntry);
      return new SkillDiff(entry, local, Patch.between(base, latest, entry.folder()), List.of());
    } catch (DiagnosticException e) {
      return new SkillDiff(entry, local, Patch.NONE, e.diagnostics());
    }
  }

  public Json toJson() {
    return entry.toJson().with("local", local.toJson()).with("update", incoming.toJson());
  }
}
