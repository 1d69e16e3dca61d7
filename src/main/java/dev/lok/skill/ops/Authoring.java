package dev.lok.skill.ops;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.Linker;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.spec.FolderNames;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.SpecValidator;
import dev.lok.skill.store.LockEntry;
import dev.lok.template.Template;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/// Writing skills by hand: starting one, and editing one.
public record Authoring(SkillLibrary library) {
  /// Starts a skill of the user's own in the store, and links it.
  public OperationResult create(String name, String description) {
    Optional<String> fault = SpecValidator.faultOfName(name);
    if (fault.isEmpty() && !FolderNames.folder(name).equals(name)) {
      fault = Optional.of("may hold only ASCII");
    }
    if (fault.isPresent()) {
      throw Diagnostic.error("a skill's name " + fault.get())
          .help("write it like " + FolderNames.slug(name))
          .usageError();
    }
    try (var transaction = new LibraryTransaction(library, false)) {
      var entry =
          new LibraryEntry(
              LockEntry.Kind.SKILL,
              name,
              library.paths().placeOf(LockEntry.Kind.SKILL, name),
              null);
      if (Folders.isTaken(entry.place()) || transaction.pinAt(entry.place()) != null) {
        throw Diagnostic.error("the name `" + name + "` is taken")
            .help("choose another, or change that skill with `lok skill edit " + name + "`")
            .failure();
      }
      SkillFiles content =
          SkillFiles.of(
              SkillFile.NAME,
              Blob.of(
                  Template.fill(
                          "skill/template.md",
                          Json.object().with("name", name).with("description", description))
                      + "\n"));
      transaction.write(entry, content);
      Linker.Result links =
          new Linker(transaction, LinkOptions.DETECTED)
              .link(entry, content.digest(), () -> content);
      if (!links.obstacles().isEmpty()) {
        throw links.obstacles().getFirst().help("choose another name").failure();
      }
      transaction.commit();
      return OperationResult.of(entry, OperationResult.State.ADDED).seenBy(links.agents());
    }
  }

  /// Opens the skill in the user's editor, then renews its copies and checks it.
  public OperationResult edit(String name, boolean onTerminal) throws InterruptedException {
    LibraryEntry entry = library.named(List.of(name)).getFirst();
    if (!entry.isPresent()) {
      return Upkeep.notInstalled(entry);
    }
    Path file = entry.mainFile();
    String before = library.installed(entry).digest();
    library.editor().open(file, onTerminal);
    if (library.installed(entry).digest().equals(before)) {
      return OperationResult.of(entry, OperationResult.State.OK);
    }
    try (var transaction = new LibraryTransaction(library, false)) {
      var _ =
          new Linker(transaction, LinkOptions.EXISTING)
              .linkOrWarn(
                  entry,
                  library.installed(entry).digest(),
                  library.installed(entry)::cachedContent);
      transaction.commit();
    }
    if (entry.lockEntry() != null) {
      library
          .listener()
          .note(
              "It now differs from the lock. Updates keep your edits, and `lok skill lock` accepts them.");
    }
    return OperationResult.of(entry, OperationResult.State.EDITED)
        .because(entry.skillFile().map(SkillFile::troubles).orElse(List.of()));
  }
}
