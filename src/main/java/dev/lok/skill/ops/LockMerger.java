package dev.lok.skill.ops;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Backups;
import dev.lok.git.FileHistory;
import dev.lok.process.Environment;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.store.FileTransaction;
import dev.lok.skill.store.LockConflict;
import dev.lok.skill.store.LockEntry;
import dev.lok.skill.store.LockFile;
import java.nio.file.Path;
import java.util.Optional;

/// Finishes the merge of a lock that git has left with conflict markers.
record LockMerger(SkillLibrary library) {
  /// Does nothing if the lock has no markers. It never changes git's index.
  void merge() throws InterruptedException {
    Environment environment = library.environment();
    Path file = library.paths().lockFile();
    String name = environment.display(file);
    try (var transaction = FileTransaction.begin(environment, file, library.listener()::warn)) {
      var conflict = new LockConflict(LockFile.text(file, name));
      if (conflict.start().isEmpty()) {
        return;
      }
      LockConflict.Merged merged = conflict.merge(inIndex(file));
      if (merged.dropsEdits()) {
        Path copy =
            new Backups(environment.directories(), environment.clock().instant())
                .keep(file, library.paths().root());
        library
            .listener()
            .warn(
                Diagnostic.warning(name + " is backed up as " + environment.display(copy))
                    .help("the merge starts from git's versions, so redo any change by hand"));
      }
      transaction.commit(file, LockFile.encode(merged.lockEntries()));
      for (LockEntry lockEntry : merged.unsure()) {
        library
            .listener()
            .warn(
                Diagnostic.warning(
                        "only one side of the merge has `" + lockEntry.name() + "`; it is kept")
                    .help("if the other side removed it, remove it again"));
      }
      library.listener().note("Merged both sides of " + name + ". Now run `git add " + name + "`.");
    }
  }

  private Optional<LockConflict.Versions> inIndex(Path file) throws InterruptedException {
    FileHistory history = FileHistory.of(file, library.git()).orElse(null);
    if (history == null) {
      return Optional.empty();
    }
    String base = history.atStage(1).orElse("");
    Optional<String> theirs = history.atStage(3);
    return history
        .atStage(2)
        .flatMap(ours -> theirs.map(other -> new LockConflict.Versions(base, ours, other)));
  }
}
