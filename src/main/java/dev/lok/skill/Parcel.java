package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.SafeWrites;
import dev.lok.git.Inventory;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.DiskItems;
import dev.lok.skill.content.LineEndings;
import dev.lok.skill.scan.Leaks;
import dev.lok.skill.spec.Frontmatter;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.Spec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/// A skill's files, checked and fit to leave this machine.
public record Parcel(Holding holding, Content content) {
  /// Throws a `DiagnosticException` if the skill is not valid, or holds a secret.
  public static Parcel of(Library library, String name) throws InterruptedException {
    Holding holding = library.installedSkill(name);
    var files = new TreeMap<>(library.installed(holding).toShare(library.observer()::warn).files());
    if (files.containsKey(".gitignore")) {
      files
          .keySet()
          .removeAll(
              new Inventory(library.git(), holding.place(), false)
                  .ignoredAmong(List.copyOf(files.keySet())));
    }
    var parcel = new Parcel(holding, new Content(files));
    var problems =
        new ArrayList<>(
            Spec.essentials(
                parcel.fileBytes(),
                library.environment().display(holding.place().resolve(parcel.fileName())),
                holding.origin() == null ? holding.folder() : holding.ownName()));
    problems.addAll(Leaks.in(parcel.content, library.secrets()));
    if (problems.stream().anyMatch(Diagnostic::isError)) {
      throw new DiagnosticException(ExitCode.CHECK, problems);
    }
    return parcel;
  }

  public SkillFile file() {
    return SkillFile.read(fileBytes(), fileName());
  }

  /// A `.skill` archive. The same files always give the same bytes.
  public byte[] archive() {
    return Archives.zip(content, holding.folder());
  }

  public Parcel withVersion(String version) {
    var files = new TreeMap<>(content.files());
    files.put(
        fileName(),
        new Blob(
            Frontmatter.withVersion(fileBytes(), version),
            requireNonNull(files.get(fileName())).mode()));
    return new Parcel(holding, new Content(files));
  }

  /// Without the differences from the hub's files that nobody meant: line endings and modes that
  /// git has changed, and files that were left out as litter.
  public Parcel alignedWith(Content theirs, Library library) {
    var files = new TreeMap<>(content.files());
    Map<String, Blob> beside = library.installed(holding).against(theirs).files();
    files.replaceAll(
        (path, blob) -> {
          Blob read = theirs.files().containsKey(path) ? beside.getOrDefault(path, blob) : blob;
          // The file may have been saved again since it was checked.
          return read.mode() != Blob.Mode.LINK
                  && LineEndings.areAllThatDiffers(read.bytes(), blob.bytes())
              ? read
              : blob;
        });
    Map<String, Blob> plain = new Content(files).withLineFeeds().files();
    theirs
        .files()
        .forEach(
            (path, blob) -> {
              if (plain.containsKey(path) && !blob.text().contains("\r\n")) {
                files.put(path, plain.get(path));
              } else if (!plain.containsKey(path)
                  && Files.isRegularFile(holding.place().resolve(path))) {
                files.put(path, blob);
              }
            });
    return new Parcel(holding, new Content(files));
  }

  /// Makes a change of [#withVersion] to the installed file too, unless that has changed meanwhile.
  public void saveOver(Parcel before) {
    Path file = holding.place().resolve(fileName());
    byte[] now = DiskItems.read(file, Integer.MAX_VALUE);
    if (!Arrays.equals(fileBytes(), before.fileBytes())
        && LineEndings.areAllThatDiffers(now, before.fileBytes())) {
      SafeWrites.replace(file, fileBytes());
    }
  }

  private String fileName() {
    return SkillFile.among(content.files().keySet()).orElse(SkillFile.NAME);
  }

  private byte[] fileBytes() {
    return content.files().getOrDefault(fileName(), Blob.of("")).bytes();
  }
}
