package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.hub.HubEntry;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.SourceFetcher;
import dev.lok.skill.source.SourceSpec;
import dev.lok.skill.spec.FolderNames;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Tells whether a skill that a hub lists is installed, in the project or globally.
final class InstalledSkills {
  private final Map<String, List<ShownEntry>> byName = new HashMap<>();

  InstalledSkills(SkillLibrary project, SkillLibrary global) {
    // In the home folder, both libraries are the same.
    for (SkillLibrary library :
        project.paths().global() ? List.of(global) : List.of(project, global)) {
      for (LibraryEntry entry : library.entries()) {
        if (entry.kind() == LockEntry.Kind.SKILL) {
          byName
              .computeIfAbsent(FolderNames.folded(entry.name()), _ -> new ArrayList<>())
              .add(new ShownEntry(library, entry));
        }
      }
    }
  }

  /// Returns a link to each installed skill of this name, which says whether it is this very one.
  Json like(HubEntry listed) {
    return Json.array(
        byName.getOrDefault(FolderNames.folded(listed.name()), List.of()),
        shown ->
            Json.object()
                .with("address", shown.address().text())
                .with(
                    "label",
                    (isFrom(listed, shown) ? "installed" : "name in use")
                        + (shown.library().paths().global() ? " globally" : "")));
  }

  private static boolean isFrom(HubEntry listed, ShownEntry shown) {
    LockedSource origin = shown.entry().origin();
    SourceFetcher sources = shown.library().sources();
    return origin != null
        && new Diagnostics()
            .attempt(
                () ->
                    sources
                        .spelling(SourceSpec.parse(listed.source(), shown.library().environment()))
                        .equals(sources.respelled(origin).source()))
            .orElse(false);
  }
}
