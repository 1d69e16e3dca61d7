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
import java.util.Optional;

/// Creates a skill in the store from a template, and links it into the detected agents.
public record NewOperation(SkillLibrary library) {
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
}
