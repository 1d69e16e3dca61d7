package dev.lok.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.parse.Edit;
import dev.lok.files.Backups;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The files of one step before and after its edits, saved before the first of them is written.
///
/// It is `pending` until the step accepts the edits, and `applied` from then until they are undone.
/// It is `restoring` while its files are being put back, and stays so if one cannot be.
public final class Checkpoint {
  /// Version 1 could hold neither a link nor a change of mode. [FileChange#of] reads both.
  private static final int VERSION = 2;

  private static final List<String> UNFINISHED = List.of("pending", "restoring");
  private static final List<String> STATES = List.of("applied", "pending", "restoring");

  private final Path file;
  private final Json.Obj facts;

  private Checkpoint(Path file, Json.Obj facts) {
    this.file = file;
    this.facts = facts;
  }

  /// Saves a checkpoint for edits that are about to be written.
  ///
  /// @param key tells this piece of work from all others of its run
  public static Checkpoint before(
      ChangeSet edits, Path root, String run, String key, Environment environment) {
    var current = new CurrentFiles(root, edits.changes());
    for (FileChange change : edits.changes()) {
      if (!current.read(change.path()).hasSameContent(change.before())) {
        throw Edit.refused(change.path() + " has changed since the edits were worked out");
      }
    }
    LokDirectories directories = environment.directories();
    long latest = files("", directories, STATES).mapToLong(Checkpoint::number).max().orElse(0);
    String name = String.format(Locale.ROOT, "%s-%09d-%s", run, latest + 1, key);
    var checkpoint =
        new Checkpoint(
            folder(directories, "pending").resolve(name),
            Json.object()
                .with("version", VERSION)
                .with("root", root.toString())
                .with("created", Json.strings(missingFolders(edits, current)))
                .with("files", Json.array(edits.changes(), FileChange::toJson)));
    checkpoint.save(checkpoint.facts);
    return checkpoint;
  }

  /// The checkpoints of a run, oldest first.
  public static List<Checkpoint> of(String run, LokDirectories directories) {
    return files(run + "-", directories, STATES).map(Checkpoint::read).toList();
  }

  /// Returns the checkpoints of the run whose id starts with `id`. With no id, returns those of the
  /// latest run that changed the project.
  public static List<Checkpoint> latest(
      @Nullable String id, Path root, LokDirectories directories) {
    return files(requireNonNullElse(id, ""), directories, STATES).toList().reversed().stream()
        .map(Checkpoint::read)
        .filter(
            checkpoint ->
                !checkpoint.paths().isEmpty()
                    && (id != null || checkpoint.root().equals(Folders.resolved(root))))
        .findFirst()
        .map(last -> of(last.run(), directories))
        .orElse(List.of());
  }

  /// Returns the project's unfinished checkpoints, unless a running lok is editing the project.
  public static List<Checkpoint> abandoned(Path root, LokDirectories directories) {
    return UNFINISHED.stream().allMatch(state -> Folders.list(folder(directories, state)).isEmpty())
            || ProcessLock.isHeld(mutexOf(root, directories))
        ? List.of()
        : files("", directories, UNFINISHED)
            .map(Checkpoint::read)
            .filter(checkpoint -> checkpoint.root().equals(Folders.resolved(root)))
            .toList();
  }

  /// Removes what a killed lok left beside the files of abandoned checkpoints, unless another lok
  /// has begun to edit the project.
  public static void tidy(List<Checkpoint> abandoned, LokDirectories directories) {
    try {
      ProcessLock.attempt(mutexOf(abandoned.getFirst().root(), directories), Duration.ZERO)
          .ifPresent(
              mutex -> {
                try (mutex) {
                  abandoned.forEach(Checkpoint::removeTemporaryFiles);
                }
              });
    } catch (DiagnosticException e) {
      // A state folder that cannot be written must not stop a command that only reads.
    }
  }

  public static boolean isApplied(String run, String key, LokDirectories directories) {
    return files(run + "-", directories, List.of("applied"))
        .anyMatch(file -> file.toString().endsWith(key));
  }

  /// Returns the lock file that a process must hold while it edits the project.
  public static Path mutexOf(Path root, LokDirectories directories) {
    return folder(directories, "busy")
        .resolve(Sha256.hex(Folders.resolved(root).toString()).substring(0, 32));
  }

  public String run() {
    return String.valueOf(file.getFileName()).split("-", 2)[0];
  }

  public boolean hasKey(String key) {
    return file.toString().endsWith(key);
  }

  /// Whether its edits were neither accepted nor wholly taken back.
  public boolean isUnfinished() {
    return !requireNonNull(file.getParent()).endsWith("applied");
  }

  public boolean isRestoring() {
    return requireNonNull(file.getParent()).endsWith("restoring");
  }

  public List<String> paths() {
    return facts.get("files").items().stream().map(entry -> entry.get("path").string()).toList();
  }

  /// Keeps the edits. If the verify command reformatted the files, that counts as part of the
  /// edits.
  public void accept() {
    var current = new CurrentFiles(root(), changes());
    List<FileChange> now =
        changes().stream()
            .map(
                change ->
                    new FileChange(change.path(), change.before(), current.read(change.path())))
            .toList();
    save(facts.with("version", VERSION).with("files", Json.array(now, FileChange::toJson)));
    keep();
  }

  /// Leaves the files as they are, and keeps the checkpoint for `runs undo`.
  public void keep() {
    try {
      moveTo("applied");
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /// Restores every file. A file that something else has changed is backed up first.
  ///
  /// @throws DiagnosticException naming the files that could not be restored
  public void rollBack(Environment environment, Consumer<String> warnings) {
    var backups = new Backups(environment.directories(), environment.clock().instant());
    var restoration = new Restoration(List.of(this));
    var writes = new ArrayList<FileChange>();
    var current = new CurrentFiles(root(), changes());
    for (FileChange change : changes()) {
      Path path = root().resolve(change.path());
      restoration.attempt(
          change.path(),
          () -> {
            if (isBehindForeignLink(change.path())) {
              throw Edit.refused("a folder above " + change.path() + " has become a link");
            }
            FileState now = current.read(change.path());
            if (now.exists()
                && !now.hasSameContent(change.before())
                && !now.hasSameContent(change.after())) {
              warnings.accept(
                  change.path()
                      + " changed while it was being verified, and that version is backed up as "
                      + environment.display(backups.keep(path, root())));
            }
            writes.add(new FileChange(change.path(), now, change.reverted(change.before(), now)));
          });
    }
    restoration.finish(writes);
  }

  /// The files that are not as they were before the edits.
  public List<String> pathsNotBack() {
    return notBack().map(change -> change.path().toString()).toList();
  }

  /// Backs up the earlier content of the unrestored files, and returns the backups' paths.
  public List<Path> backUpEarlierFiles(Backups backups) {
    return notBack()
        .filter(change -> change.before().exists())
        .map(
            change -> {
              Path copy = backups.placeFor(change.path());
              change.before().write(copy);
              return copy;
            })
        .toList();
  }

  /// Removes what a lok that was killed in the middle of a write left beside the files.
  void removeTemporaryFiles() {
    for (String path : paths()) {
      var _ = FileState.temporaryFor(root().resolve(path)).toFile().delete();
    }
  }

  /// Deletes the checkpoint, and leaves the files alone.
  public void discard() {
    if (isUnfinished()) {
      removeTemporaryFiles();
    }
    var _ = file.toFile().delete();
  }

  Path root() {
    return Path.of(facts.get("root").string());
  }

  List<FileChange> changes() {
    return facts.get("files").items().stream().map(FileChange::of).toList();
  }

  /// Whether a link that is not one of these edits has appeared on the way to a file. It could lead
  /// a write out of the project.
  boolean isBehindForeignLink(Path path) {
    return !Folders.resolved(root()).equals(root())
        || FileState.linkAbove(root(), path)
            .filter(link -> !paths().contains(link.toString()))
            .isPresent();
  }

  /// Removes the folders that were made for its files, if they are empty.
  void removeCreatedFolders() {
    facts.get("created").texts().stream()
        .filter(folder -> FileState.linkAbove(root(), Path.of(folder)).isEmpty())
        .map(root()::resolve)
        .filter(folder -> Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS))
        .forEach(folder -> folder.toFile().delete());
  }

  /// Marks the checkpoint as being restored, so that its edits no longer count as applied even if
  /// this process is killed.
  Checkpoint markRestoring() {
    try {
      return new Checkpoint(moveTo("restoring"), facts);
    } catch (IOException e) {
      return this; // A full disk must not keep lok from trying to put the files back.
    }
  }

  /// Drops the restored files from the checkpoint, so that later changes to them cause no conflict.
  void narrowTo(Set<Path> paths) {
    List<FileChange> rest = changes().stream().filter(each -> paths.contains(each.path())).toList();
    if (rest.isEmpty()) {
      discard();
      return;
    }
    try {
      save(facts.with("version", VERSION).with("files", Json.array(rest, FileChange::toJson)));
    } catch (DiagnosticException e) {
      // The whole checkpoint serves too: an undo passes over a file that is back.
    }
  }

  private Stream<FileChange> notBack() {
    var current = new CurrentFiles(root(), changes());
    return changes().stream()
        .filter(change -> !current.read(change.path()).hasSameContent(change.before()));
  }

  private Path moveTo(String state) throws IOException {
    return Files.move(
        file,
        Files.createDirectories(file.resolveSibling("../" + state).normalize())
            .resolve(requireNonNull(file.getFileName())),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private void save(Json json) {
    try {
      // Checkpoints hold whole files, so the folder above those of the states is private.
      SafeWrites.privateFolder(file.resolveSibling("..").normalize());
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
    SafeWrites.replace(file, JsonText.compact(json));
  }

  /// The folders that writing the edits will make, each before the one that holds it.
  private static List<String> missingFolders(ChangeSet edits, CurrentFiles current) {
    return edits.changes().stream()
        .flatMap(current::missingFolders)
        .map(Path::toString)
        .distinct()
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private static Checkpoint read(Path file) {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(file);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
    if (JsonText.parse(new String(bytes, UTF_8)).orElse(Json.NULL) instanceof Json.Obj facts
        && List.of(Json.of(1), Json.of(VERSION)).contains(facts.get("version"))) {
      return new Checkpoint(file, facts);
    }
    throw Diagnostic.error("the checkpoint " + file + " is damaged, or from a newer lok")
        .help("upgrade lok, or move it aside")
        .failure();
  }

  /// Oldest first. A checkpoint's file is called `RUN-NUMBER-KEY`, in the folder of its state.
  private static Stream<Path> files(
      String prefix, LokDirectories directories, List<String> states) {
    return states.stream()
        .flatMap(state -> Folders.list(folder(directories, state)).stream())
        .filter(
            file ->
                String.valueOf(file.getFileName())
                    .matches("(?=" + Pattern.quote(prefix) + ")\\w+-\\d{9}-\\w+"))
        .sorted(Comparator.comparingLong(Checkpoint::number));
  }

  /// Checkpoints are numbered in the order in which they were created.
  private static long number(Path file) {
    return Long.parseLong(String.valueOf(file.getFileName()).split("-", -1)[1]);
  }

  private static Path folder(LokDirectories directories, String state) {
    return directories.state().resolve("edits").resolve(state);
  }
}
