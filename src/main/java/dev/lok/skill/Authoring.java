package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.spec.Names;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.Spec;
import dev.lok.skill.store.Pin;
import dev.lok.template.Template;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/// Writing skills by hand: starting one, and editing one.
public record Authoring(Library library) {
  /// Starts a skill of the user's own in the store, and links it.
  public Receipt create(String name, String description) {
    Optional<String> fault = Spec.faultOfName(name);
    if (fault.isEmpty() && !Names.folder(name).equals(name)) {
      fault = Optional.of("may hold only ASCII");
    }
    if (fault.isPresent()) {
      throw Diagnostic.error("a skill's name " + fault.get())
          .help("write it like " + Names.slug(name))
          .refusal();
    }
    try (var revision = new Revision(library, false)) {
      var holding =
          new Holding(Pin.Kind.SKILL, name, library.shelf().placeOf(Pin.Kind.SKILL, name), null);
      if (Folders.isTaken(holding.place()) || revision.pinAt(holding.place()) != null) {
        throw Diagnostic.error("the name `" + name + "` is taken")
            .help("choose another, or change that skill with `lok skill edit " + name + "`")
            .failure();
      }
      Content content =
          Content.of(
              SkillFile.NAME,
              Blob.of(
                  Template.fill(
                          "skill/template.md",
                          Json.object().with("name", name).with("description", description))
                      + "\n"));
      revision.write(holding, content);
      Linker.Result links =
          new Linker(revision, Reach.DETECTED).link(holding, content.digest(), () -> content);
      if (!links.obstacles().isEmpty()) {
        throw links.obstacles().getFirst().help("choose another name").failure();
      }
      revision.commit();
      return Receipt.of(holding, Receipt.State.ADDED).seenBy(links.agents());
    }
  }

  /// Opens the skill in the user's editor, then renews its copies and checks it.
  public Receipt edit(String name, boolean onTerminal) throws InterruptedException {
    Holding holding = library.named(List.of(name)).getFirst();
    if (!holding.isPresent()) {
      return Upkeep.notInstalled(holding);
    }
    Path file = holding.mainFile();
    String before = library.installed(holding).digest();
    library.editor().open(file, onTerminal);
    if (library.installed(holding).digest().equals(before)) {
      return Receipt.of(holding, Receipt.State.OK);
    }
    try (var revision = new Revision(library, false)) {
      var _ =
          new Linker(revision, Reach.EXISTING)
              .linkOrWarn(
                  holding,
                  library.installed(holding).digest(),
                  library.installed(holding)::cachedContent);
      revision.commit();
    }
    if (holding.pin() != null) {
      library
          .observer()
          .note(
              "It now differs from the lock. Updates keep your edits, and `lok skill lock` accepts them.");
    }
    return Receipt.of(holding, Receipt.State.EDITED)
        .because(holding.skillFile().map(SkillFile::troubles).orElse(List.of()));
  }
}
