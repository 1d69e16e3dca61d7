package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Backups;
import dev.lok.git.FileHistory;
import dev.lok.process.Environment;
import dev.lok.skill.store.LockConflict;
import dev.lok.skill.store.LockFile;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Transaction;
import java.nio.file.Path;
import java.util.Optional;

/// Finishes the merge of a lock that git has left with conflict markers.
record LockMerging(Library library) {
  /// Leaves a lock with no markers alone, and git's index too.
  void settle() throws InterruptedException {
    Environment environment = library.environment();
    Path file = library.shelf().lockFile();
    String name = environment.display(file);
    try (var transaction = Transaction.begin(environment, file, library.observer()::warn)) {
      var conflict = new LockConflict(LockFile.text(file, name));
      if (conflict.start().isEmpty()) {
        return;
      }
      LockConflict.Merged merged = conflict.merge(inIndex(file));
      if (merged.dropsEdits()) {
        Path copy =
            new Backups(environment.places(), environment.clock().instant())
                .keep(file, library.shelf().root());
        library
            .observer()
            .warn(
                Diagnostic.warning(name + " is backed up as " + environment.display(copy))
                    .help("the merge starts from git's versions, so redo any change by hand"));
      }
      transaction.commit(file, LockFile.encode(merged.pins()));
      for (Pin pin : merged.unsure()) {
        library
            .observer()
            .warn(
                Diagnostic.warning(
                        "only one side of the merge has `" + pin.name() + "`; it is kept")
                    .help("if the other side removed it, remove it again"));
      }
      library.observer().note("Merged both sides of " + name + ". Now run `git add " + name + "`.");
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
