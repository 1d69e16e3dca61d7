package dev.lok.skill.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.skill.content.DiskTreeReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/// The link from the store to the folder of a live skill.
///
/// This machine records each such link. The record tells lok's link from one that the user made,
/// and shows that the user chose the folder. It is separate from the [InstallRecord], which a lok
/// that knows no live skills must still be able to read.
///
/// @param place the skill's location in the store
public record LiveLink(ScopePaths paths, Path place, LokDirectories directories) {
  private static final String RECORD_VERSION = "1 ";
  private static final String RECORDS = "live";

  public static List<LiveLink> recorded(ScopePaths paths, LokDirectories directories) {
    return Folders.list(paths.stateFile(directories, RECORDS)).stream()
        .filter(Files::isRegularFile)
        .map(file -> paths.store().resolve(requireNonNull(file.getFileName())))
        .map(place -> new LiveLink(paths, place, directories))
        .toList();
  }

  /// Whether the scope has ever had a live skill on this machine.
  public static boolean mayBeRecorded(ScopePaths paths, LokDirectories directories) {
    return Files.exists(paths.stateFile(directories, RECORDS));
  }

  public boolean leadsTo(Path folder) {
    return Files.isSymbolicLink(place) && Folders.resolved(place).equals(Folders.resolved(folder));
  }

  /// Whether lok has linked this folder here before, even if the link is gone.
  public boolean wasMadeTo(Path folder) {
    return recordedFolder().equals(Optional.of(Folders.resolved(folder).toString()));
  }

  /// Whether the place holds the link that lok made.
  public boolean isInPlace() {
    return Files.isSymbolicLink(place) && wasMadeTo(place);
  }

  /// Links the folder. The link is relative inside a project, so that the project can move.
  public void make(Path folder, FileTransaction transaction) {
    Path real = Folders.resolved(folder);
    if (!leadsTo(real)) {
      Path target =
          paths.global() || paths.leadsOut(real)
              ? real
              : Folders.resolved(paths.store()).relativize(real);
      transaction.put(place, staged -> Files.createSymbolicLink(staged, target));
    }
    if (!wasMadeTo(real)) {
      transaction.put(record(), file -> Files.writeString(file, RECORD_VERSION + real));
    }
  }

  public void forget(FileTransaction transaction) {
    if (Files.exists(record())) {
      transaction.remove(record());
    }
  }

  private Optional<String> recordedFolder() {
    return Optional.of(record())
        .filter(Files::isRegularFile)
        .map(file -> new String(DiskTreeReader.read(file, Integer.MAX_VALUE), UTF_8))
        .filter(text -> text.startsWith(RECORD_VERSION))
        .map(text -> text.substring(RECORD_VERSION.length()));
  }

  private Path record() {
    return paths.stateFile(directories, RECORDS).resolve(requireNonNull(place.getFileName()));
  }
}
