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

/// What a [FileTransaction] has begun, as it stands on disk.
///
/// @param created the folders that were made for it, which go again if they stay empty
/// @param seal a file that is there until the swaps are final
record RenameLog(List<Path> workFolders, List<Path> created, List<Swap> swaps, Path seal) {
  private static final int VERSION = 1;

  /// Moves what is at a target aside, and if it `writes`, moves something else there.
  ///
  /// @param stamp the [DiskStamp] of what it writes; empty until that is built, and in older plans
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

    /// Right from any point of [#apply], and from any point of itself.
    ///
    /// @param backUp gets the target before it goes, if that is not just what lok put there
    private void undo(Consumer<Path> backUp) throws IOException {
      if (writes && !Folders.isTaken(staged()) && Folders.isTaken(target) && Files.exists(work)) {
        if (!DiskStamp.of(target).equals(stamp)) {
          backUp.accept(target);
        }
        Files.move(target, staged(), StandardCopyOption.ATOMIC_MOVE);
      }
      if (Folders.isTaken(aside())) {
        // The kill left this place empty, so the user has made what is there now.
        if (Folders.isTaken(target)) {
          backUp.accept(target);
          Folders.delete(target);
        }
        if (writes && !Folders.isTaken(staged())) {
          // The user deleted the new files. Without this, a second undo would take the old for
          // them.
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

  /// Undoes the plan in the file unless it was sealed, and clears away all that it used.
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
        // Once the staged files start to go, the swaps would look as if they had been made.
        new RenameLog(plan.workFolders, plan.created, List.of(), plan.seal).save(file);
      }
      for (Path work : plan.workFolders) {
        // It was never made if a file stands where its parent belongs.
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
              "cannot clear up after a change to skills: "
                  + FileErrors.reason(e)
                  + " ("
                  + e.getMessage()
                  + ")")
          .help("mend that and run the command again; " + file + " lists what was moved where")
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
