package dev.lok.web.skills;

import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import dev.lok.web.page.Address;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/// An installed skill or subagent, as the page may read it.
record ShownEntry(SkillLibrary library, LibraryEntry entry) {
  /// Returns the skills and subagents by name. Workflows go to no agent, so they are left out.
  static List<LibraryEntry> allIn(SkillLibrary library) {
    return library.entries().stream()
        .filter(entry -> entry.kind() != LockEntry.Kind.WORKFLOW)
        .sorted(Comparator.comparing(LibraryEntry::name, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  /// Returns its `SKILL.md` or its own file. A cloned project could link a subagent to any file of
  /// the machine, so one that leads out of the project is not read.
  Optional<SkillFile> definition() {
    return entry.kind() == LockEntry.Kind.SUBAGENT && library.paths().leadsOut(entry.place())
        ? Optional.empty()
        : entry.definition();
  }

  Address address() {
    return Address.of("skills", "show")
        .with("name", entry.name())
        .with("scope", Libraries.scope(library))
        .with("kind", entry.kind() == LockEntry.Kind.SUBAGENT ? "subagent" : "");
  }
}
