package dev.lok.skill.store;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Backups;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.files.TextFiles;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/// Replaces several files and folders atomically, even if lok is killed.
///
/// New content is built in a hidden folder next to its target, so that a rename puts it in place. A
/// [RenameLog] on disk lists the renames before the first one happens. The last step moves or
/// deletes a "seal" file, which makes them final. A process that finds a log whose seal file still
/// exists undoes the renames. It first backs up anything that the user has since written to a
/// target.
public final class FileTransaction implements AutoCloseable {
  /// Creates a file or folder at a path that does not exist yet.
  @FunctionalInterface
  public interface Builder {
    void build(Path path) throws IOException;
  }

  /// How much content may wait in memory to be written.
  private static final int MOST_QUEUED_BYTES = 4 * TextFiles.MIB;

  private final Path planFile;
  private final Consumer<Path> backUp;
  private final ProcessLock mutex;
  private final String workName = ".lok-" + SafeWrites.randomName();
  private final Map<Path, Path> realFolders = new HashMap<>();
  private final Set<Path> workFolders = new LinkedHashSet<>();
  private final List<Path> created = new ArrayList<>();
  private final Map<Path, RenameLog.Swap> swaps = new LinkedHashMap<>();

  /// The swaps that were built on another thread, which also stamped them.
  private final Map<Path, RenameLog.Swap> builtMeanwhile = new ConcurrentHashMap<>();

  private CompletableFuture<?> building = CompletableFuture.completedFuture(true);
  private long queuedBytes;

  private FileTransaction(Path planFile, Consumer<Path> backUp) {
    this.backUp = backUp;
    this.planFile = planFile;
    this.mutex = ProcessLock.acquire(planFile.resolveSibling(planFile.getFileName() + ".lock"));
  }

  /// Waits for any other transaction on the same subject, and recovers from one that was
  /// interrupted.
  public static FileTransaction begin(
      Environment environment, Path subject, Consumer<Diagnostic> warnings) {
    var backups = new Backups(environment.directories(), environment.clock().instant());
    Path root = Folders.resolved(subject.resolveSibling(""));
    var transaction =
        new FileTransaction(
            planFile(environment.directories(), subject),
            target ->
                warnings.accept(
                    Diagnostic.warning(
                        "lok is undoing a change to skills that was cut short; "
                            + environment.display(target)
                            + " has changed since, and is backed up as "
                            + environment.display(backups.keep(target, root)))));
    try {
      RenameLog.settle(transaction.planFile, transaction.backUp);
      return transaction;
    } catch (DiagnosticException e) {
      transaction.mutex.close();
      throw e;
    }
  }

  /// Recovers from an interrupted transaction, so that a reader never sees half of a change.
  public static void settle(Environment environment, Path subject, Consumer<Diagnostic> warnings) {
    if (Files.exists(planFile(environment.directories(), subject))) {
      begin(environment, subject, warnings).close();
    }
  }

  public void put(Path target, Builder builder) {
    RenameLog.Swap swap = swap(target, true);
    build(swap, target, builder);
    swaps.put(swap.target(), swap);
  }

  /// Like [#put], but builds on another thread while the caller continues. A failure is reported at
  /// the commit.
  ///
  /// @param bytes how much memory the builder holds until it has run
  public void putMeanwhile(Path target, long bytes, Builder builder) {
    RenameLog.Swap swap = swap(target, true);
    swaps.put(swap.target(), swap);
    queuedBytes = building.isDone() ? bytes : queuedBytes + bytes;
    if (queuedBytes > MOST_QUEUED_BYTES) {
      awaitBuilding();
      queuedBytes = bytes;
    }
    Builder stamping =
        staged -> {
          builder.build(staged);
          builtMeanwhile.put(swap.target(), swap.stamped());
        };
    building = building.thenRunAsync(() -> build(swap, target, stamping));
  }

  public void remove(Path target) {
    RenameLog.Swap swap = swap(target, false);
    swaps.put(swap.target(), swap);
  }

  /// Applies the changes, and writes `text` to `file` in the same atomic step.
  public void commit(Path file, String text) {
    Path real = Files.exists(file) ? Folders.resolved(file) : file;
    Path seal = swap(real, true).staged();
    SafeWrites.replace(seal, text);
    apply(
        seal,
        _ -> {
          if (Files.exists(real)) {
            Files.setPosixFilePermissions(seal, Files.getPosixFilePermissions(real));
          }
          Files.move(seal, real, StandardCopyOption.ATOMIC_MOVE);
        });
  }

  public void commit() {
    if (!swaps.isEmpty()) {
      Path seal = workFolders.iterator().next().resolve("seal");
      SafeWrites.replace(seal, "");
      apply(seal, Files::delete);
    }
  }

  /// Rolls back whatever was not committed.
  @Override
  public void close() {
    try (mutex) {
      awaitBuilding();
      RenameLog.settle(planFile, backUp);
    }
  }

  /// Resolves the links in the folder of a path, but not the path itself.
  Path resolvingFolder(Path path) {
    return realFolders
        .computeIfAbsent(requireNonNull(path.getParent()), Folders::resolved)
        .resolve(requireNonNull(path.getFileName()));
  }

  private static void build(RenameLog.Swap swap, Path target, Builder builder) {
    try {
      builder.build(swap.staged());
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
  }

  private void awaitBuilding() {
    var _ = building.handle((_, _) -> true).join();
  }

  private void apply(Path seal, Builder sealing) {
    awaitBuilding();
    if (building.isCompletedExceptionally()) {
      throw building.exceptionNow() instanceof RuntimeException e
          ? e
          : new IllegalStateException(building.exceptionNow());
    }
    Path current = seal;
    try {
      var stamped = new ArrayList<RenameLog.Swap>();
      for (RenameLog.Swap swap : swaps.values()) {
        current = swap.target();
        RenameLog.Swap built = swap.writes() ? builtMeanwhile.get(current) : null;
        stamped.add(built == null ? swap.stamped() : built);
      }
      new RenameLog(List.copyOf(workFolders), created, stamped, seal).save(planFile);
      for (RenameLog.Swap swap : stamped) {
        current = swap.target();
        swap.apply();
      }
      sealing.build(seal);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(current, e);
    }
  }

  private RenameLog.Swap swap(Path target, boolean writes) {
    Path real = resolvingFolder(target);
    Path parent = requireNonNull(real.getParent());
    Path work = parent.resolve(workName);
    if (!workFolders.contains(work)) {
      Optional<Path> obstacle = AgentFolder.obstacleTo(parent);
      if (obstacle.isPresent()) {
        throw Diagnostic.error(obstacle.get() + " is a file where a folder belongs")
            .help("move it aside")
            .failure();
      }
      workFolders.add(work);
      for (Path folder = parent;
          folder != null && !Folders.isTaken(folder);
          folder = folder.getParent()) {
        created.add(folder);
      }
      new RenameLog(List.copyOf(workFolders), created, List.of(), planFile).save(planFile);
      try {
        Files.createDirectories(work.resolve("new"));
        Files.createDirectories(work.resolve("old"));
      } catch (IOException e) {
        throw FileErrors.cannotWrite(parent, e);
      }
    }
    return new RenameLog.Swap(real, work, writes, "");
  }

  private static Path planFile(LokDirectories directories, Path subject) {
    return directories
        .state()
        .resolve("pending")
        .resolve(Sha256.hex(Folders.resolved(subject).toString()).substring(0, 32));
  }
}
