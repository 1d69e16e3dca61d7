package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.SafeWrites;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.DiskItems;
import dev.lok.skill.content.Tree;
import dev.lok.skill.scan.Leaks;
import dev.lok.skill.spec.Frontmatter;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.Spec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.TreeMap;

/// A skill's files, checked and fit to leave this machine.
public record Parcel(Holding holding, Content content) {
  /// Throws a `DiagnosticException` if the skill is not valid, or holds a secret.
  public static Parcel of(Library library, String name) {
    Holding holding = library.installedSkill(name);
    Tree tree = DiskItems.of(holding.place(), _ -> false);
    var parcel =
        new Parcel(holding, tree.content(new Tree.Spot("", tree.top()), library.observer()::warn));
    var problems =
        new ArrayList<>(
            Spec.essentials(
                parcel.fileBytes(),
                library.environment().display(holding.place().resolve(parcel.fileName())),
                holding.folder()));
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

  /// Makes a change of [#withVersion] to the installed file too, unless that has changed meanwhile.
  public void saveOver(Parcel before) {
    Path file = holding.place().resolve(fileName());
    if (!Arrays.equals(fileBytes(), before.fileBytes())
        && Arrays.equals(DiskItems.read(file, Integer.MAX_VALUE), before.fileBytes())) {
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
