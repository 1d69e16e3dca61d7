package dev.lok.skill.store;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/// The on-disk plan of a [FileTransaction], used to recover after a crash.
///
/// @param created the folders that the transaction created, which are removed again if they stay
///   empty
/// @param seal a file that exists until the swaps are final
record RenameLog(List<Path> workFolders, List<Path> created, List<Swap> swaps, Path seal) {
  private static final int VERSION = 1;

  /// Moves the target aside and, if `writes` is true, moves new content into its place.
  ///
  /// @param stamp the [DiskStamp] of the new content. It is empty until that is built, and in logs
  ///   from an older lok.
  record Swap(Path target, Path work, boolean writes, String stamp) {
    Swap stamped() throws IOException {
      return writes ? new Swap(target, work, true, DiskStamp.of(staged())) : this;
    }

    Path staged() {
      return work.resolve("new").resolve(requireNonNull(target.getFileName()));
    }

    private Path aside() {
      return work.resolve("old").resolve(requireNonNull(target.getFileName()));
    }

    void apply() throws IOException {
      if (Folders.isTaken(target)) {
        Files.move(target, aside(), StandardCopyOption.ATOMIC_MOVE);
      }
      if (writes) {
        Files.move(staged(), target, StandardCopyOption.ATOMIC_MOVE);
      }
    }

    /// Reverses [#apply]. This works however far `apply`, or an earlier `undo`, got before it was
    /// interrupted.
    ///
    /// @param backUp receives the target before it is removed, if it differs from what lok put
    ///   there
    private void undo(Consumer<Path> backUp) throws IOException {
      if (writes && !Folders.isTaken(staged()) && Folders.isTaken(target) && Files.exists(work)) {
        if (!DiskStamp.of(target).equals(stamp)) {
          backUp.accept(target);
        }
        Files.move(target, staged(), StandardCopyOption.ATOMIC_MOVE);
      }
      if (Folders.isTaken(aside())) {
        // The crash left this path empty, so the user created what is there now.
        if (Folders.isTaken(target)) {
          backUp.accept(target);
          Folders.delete(target);
        }
        if (writes && !Folders.isTaken(staged())) {
          // The user deleted the new files. Without a placeholder, a second undo would mistake the
          // old files for the new ones.
          Files.createFile(staged());
        }
        Files.move(aside(), target, StandardCopyOption.ATOMIC_MOVE);
      }
    }
  }

  void save(Path file) {
    SafeWrites.replace(
        file,
        JsonText.compact(
            Json.object()
                .with("version", VERSION)
                .with("work", paths(workFolders))
                .with("created", paths(created))
                .with("seal", seal.toString())
                .with(
                    "swaps",
                    Json.array(
                        swaps,
                        swap ->
                            Json.object()
                                .with("target", swap.target.toString())
                                .with("work", swap.work.toString())
                                .with("writes", swap.writes)
                                .with("stamp", swap.stamp)))));
  }

  /// Undoes the logged renames unless they are final, then deletes the log and its work folders.
  static void settle(Path file, Consumer<Path> backUp) {
    if (!Files.exists(file)) {
      return;
    }
    try {
      RenameLog plan = read(file);
      if (Files.exists(plan.seal) && !plan.swaps.isEmpty()) {
        for (Swap swap : plan.swaps.reversed()) {
          swap.undo(backUp);
        }
        // Clear the swaps first. Without their staged files, they would look as if they had been
        // applied.
        new RenameLog(plan.workFolders, plan.created, List.of(), plan.seal).save(file);
      }
      for (Path work : plan.workFolders) {
        // The work folder was never created if a file is in the way of its parent.
        if (Folders.isTaken(work)) {
          Folders.delete(work);
        }
      }
      plan.created.stream()
          .sorted(Comparator.reverseOrder())
          .filter(Files::isDirectory)
          .forEach(folder -> folder.toFile().delete());
      Files.delete(file);
    } catch (IOException e) {
      throw Diagnostic.error(
              "cannot clean up after a change to skills: "
                  + FileErrors.reason(e)
                  + " ("
                  + e.getMessage()
                  + ")")
          .help("fix that and run the command again; " + file + " lists what was moved where")
          .failure();
    }
  }

  private static RenameLog read(Path file) throws IOException {
    Json json = JsonText.parse(Files.readString(file)).orElse(Json.NULL);
    if (!json.get("version").equals(Json.of(VERSION))) {
      throw new IOException("its plan is damaged, or from a newer lok");
    }
    return new RenameLog(
        paths(json.get("work")),
        paths(json.get("created")),
        json.get("swaps").items().stream()
            .map(
                swap ->
                    new Swap(
                        path(swap.get("target")),
                        path(swap.get("work")),
                        swap.get("writes").isTrue(),
                        swap.get("stamp").string()))
            .toList(),
        path(json.get("seal")));
  }

  private static Json paths(List<Path> paths) {
    return Json.array(paths, path -> Json.of(path.toString()));
  }

  private static List<Path> paths(Json json) {
    return json.items().stream().map(RenameLog::path).toList();
  }

  private static Path path(Json json) {
    return Path.of(json.string());
  }
}
