package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Backups;
import dev.lok.files.Folders;
import dev.lok.process.Environment;
import dev.lok.skill.content.Content;
import dev.lok.skill.store.LockFile;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Transaction;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// One change to a library: files, links and the lock together, or none of them.
final class Revision implements AutoCloseable {
  private final Library library;
  private final Transaction transaction;
  private final boolean dryRun;
  private final List<Pin> before;
  private final Map<Path, Pin> pins = new HashMap<>();
  private final Set<Path> toBackUp = new LinkedHashSet<>();
  private final LitterKeeping litter;
  private final Set<Path> foldersInside = new HashSet<>();
  private boolean isStaging = true;

  /// Waits for any other lok that is changing the same library.
  Revision(Library library, boolean dryRun) {
    this.library = library;
    this.dryRun = dryRun;
    this.litter = new LitterKeeping(library, toBackUp::add);
    this.transaction =
        Transaction.begin(
            library.environment(), library.shelf().lockFile(), library.observer()::warn);
    try {
      before = library.readLock();
    } catch (DiagnosticException e) {
      transaction.close();
      throw e;
    }
    before.forEach(this::pin);
  }

  Library library() {
    return library;
  }

  /// What the library held when the revision began.
  List<Holding> holdings(List<String> names) {
    return library.pick(library.holdings(before), names);
  }

  @Nullable Pin pinAt(Path place) {
    return pins.get(place);
  }

  void pin(Pin pin) {
    pins.put(library.shelf().placeOf(pin.kind(), pin.name()), pin);
  }

  /// Notes that the files at the pin's place now stem from it.
  void placed(Pin pin, Supplier<Content> content) {
    Path place = library.shelf().placeOf(pin.kind(), pin.name());
    if (!library.placements().has(place, pin)) {
      library.placements().put(place, pin, content.get().executables());
    }
  }

  void write(Holding holding, Content content) {
    requireInside(holding);
    Transaction.Builder kept = keepLitter(holding, holding.place(), content);
    if (holding.pin() != null) {
      library.placements().put(holding.place(), holding.pin(), content.executables());
    } else {
      library.placements().remove(holding.place());
    }
    stage(
        pending ->
            pending.putMeanwhile(
                holding.place(),
                staged -> {
                  content.writeTo(staged);
                  kept.build(staged);
                }));
  }

  /// What moves the litter of a locked skill, or of a copy of it, into the folder's next version.
  Transaction.Builder keepLitter(Holding holding, Path folder, Content content) {
    return before.stream()
        .filter(pin -> pin.kind() == holding.kind() && pin.name().equals(holding.name()))
        .findFirst()
        .map(pin -> litter.replacing(Holding.of(pin, library.shelf()), folder, content))
        .orElse(_ -> {});
  }

  /// Puts something else at a skill's place, after a backup of what is there.
  void replace(Holding holding, Transaction.Builder builder) {
    requireInside(holding);
    if (holding.pin() == null) {
      library.placements().remove(holding.place());
    }
    if (Folders.isTaken(holding.place())) {
      backUp(holding.place());
    }
    stage(pending -> pending.put(holding.place(), builder));
  }

  /// For a copy of the skill that is about to go.
  void dropLitter(Holding holding, Path folder) {
    litter.removing(holding, folder);
  }

  void remove(Holding holding) {
    requireInside(holding);
    litter.removing(holding, holding.place());
    pins.remove(holding.place());
    library.placements().remove(holding.place());
    if (Folders.isTaken(holding.place())) {
      stage(pending -> pending.remove(holding.place()));
    }
  }

  /// Keeps files that no commit holds, so that they can be restored and merged later.
  void remember(Content content) {
    stage(_ -> library.cache().put(content));
  }

  /// What `work` gives, with none of the backups and changes that it stages.
  <T> T withoutStaging(Supplier<T> work) {
    isStaging = false;
    try {
      return work.get();
    } finally {
      isStaging = true;
    }
  }

  void backUp(Path path) {
    if (isStaging) {
      toBackUp.add(path);
    }
  }

  void stage(Consumer<Transaction> change) {
    if (isStaging && !dryRun) {
      change.accept(transaction);
    }
  }

  /// A lock whose entries have not changed keeps its bytes.
  void commit() {
    Environment environment = library.environment();
    Set<Path> whole = Set.copyOf(toBackUp);
    toBackUp.removeIf(
        path -> whole.stream().anyMatch(other -> !other.equals(path) && path.startsWith(other)));
    if (dryRun) {
      toBackUp.forEach(
          path -> library.observer().note(environment.display(path) + " would be backed up"));
      return;
    }
    library.placements().save(transaction);
    var backups = new Backups(environment.places(), environment.clock().instant());
    for (Path path : toBackUp) {
      library
          .observer()
          .warn(
              Diagnostic.warning(
                  environment.display(path)
                      + " is backed up as "
                      + environment.display(
                          backups.keep(path, library.shelf().root(), litter::isSpared))));
    }
    if (Set.copyOf(before).equals(Set.copyOf(pins.values()))) {
      transaction.commit();
    } else {
      transaction.commit(library.shelf().lockFile(), LockFile.encode(pins.values()));
    }
    new Instructions(library).refresh();
  }

  @Override
  public void close() {
    transaction.close();
  }

  private void requireInside(Holding holding) {
    Path folder = requireNonNull(holding.place().getParent());
    if (!foldersInside.contains(folder) && !library.mayWrite(folder)) {
      throw Diagnostic.error(
              library.environment().display(folder)
                  + " is a link that leads out of the project or into .git, to "
                  + Folders.resolved(folder))
          .help("if you made that link, pass --trust")
          .refusal();
    }
    foldersInside.add(folder);
  }
}
