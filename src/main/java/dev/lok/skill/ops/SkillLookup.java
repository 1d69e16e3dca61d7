package dev.lok.skill.ops;

import dev.lok.skill.EntrySelector;
import dev.lok.skill.FileLinks;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.SourceEntry;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/// Finds the skills that the arguments of `lok skill scan` and `lok skill validate` name.
record SkillLookup(SkillLibrary library) {
  /// A skill that is installed or still in its source.
  ///
  /// @param existsInSource whether a path, relative to the skill's folder, exists in its source
  /// @param existsInstalled whether such a path exists once the skill is installed
  record FoundSkill(
      LibraryEntry entry,
      String displayPath,
      Supplier<SkillFiles> content,
      Predicate<String> existsInSource,
      Predicate<String> existsInstalled) {}

  /// Each word is the name of an installed skill, or else a source. No words means every installed
  /// skill, or the current folder if none is installed.
  List<FoundSkill> find(List<String> words) throws InterruptedException {
    List<LibraryEntry> installed =
        library.entries().stream().filter(LibraryEntry::isPresent).toList();
    if (words.isEmpty() && installed.isEmpty()) {
      return find(List.of("."));
    }
    var found = new ArrayList<FoundSkill>();
    var names = new ArrayList<String>();
    for (String word : words) {
      boolean isName =
          installed.stream().anyMatch(entry -> entry.name().equals(word))
              || (!word.matches("(?s).*[/:].*")
                  && !Files.exists(library.environment().resolve(word)));
      if (isName) {
        names.add(word);
      } else {
        found.addAll(inSource(word));
      }
    }
    if (words.isEmpty() || !names.isEmpty()) {
      library
          .pick(installed, names)
          .forEach(
              entry ->
                  found.add(
                      new FoundSkill(
                          entry,
                          library.environment().display(entry.place()),
                          library.installed(entry)::cachedContent,
                          _ -> false,
                          target -> FileLinks.isBeside(entry, target))));
    }
    return found;
  }

  private List<FoundSkill> inSource(String word) throws InterruptedException {
    SourceEntries listing = SourceEntries.of(library, LockEntry.Kind.SKILL, word);
    String top =
        Files.isDirectory(library.environment().resolve(word))
            ? word.replaceAll("^\\./|^\\.$|/+$", "")
            : "";
    List<SourceEntry> sourceEntries =
        listing.choice() == null
            ? listing.sourceEntries()
            : new EntrySelector(List.of(), false, null, _ -> Optional.empty())
                .from(listing, library.listener())
                .sourceEntries();
    return sourceEntries.stream()
        .map(
            sourceEntry ->
                new FoundSkill(
                    new LibraryEntry(
                        LockEntry.Kind.SKILL,
                        sourceEntry.name(),
                        Path.of(
                            sourceEntry.path().isEmpty()
                                ? listing.snapshot().name()
                                : sourceEntry.path()),
                        null),
                    sourceEntry.path().isEmpty() ? top : SourceTree.join(top, sourceEntry.path()),
                    () -> listing.snapshot().content(sourceEntry.path(), library.listener()::warn),
                    FileLinks.inSource(listing.snapshot(), sourceEntry.path()),
                    _ -> false))
        .toList();
  }
}
