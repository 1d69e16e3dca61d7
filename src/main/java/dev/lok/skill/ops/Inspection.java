package dev.lok.skill.ops;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.FileLinks;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.SourceEntry;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.scan.SkillScanner;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.SpecValidator;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Scans and validates skills, be they installed or still in their source.
public record Inspection(SkillLibrary library) {
  /// A skill to look at.
  ///
  /// @param isInSource whether a path from its folder leads anywhere in its source
  /// @param isThere whether such a path leads anywhere once it is installed
  private record Subject(
      LibraryEntry entry,
      String shown,
      Supplier<SkillFiles> content,
      Predicate<String> isInSource,
      Predicate<String> isThere) {}

  public List<OperationResult> scan(List<String> words) throws InterruptedException {
    return subjects(words).stream()
        .map(
            subject -> {
              List<ScanFinding> findings =
                  SkillScanner.of(subject.content.get(), subject.entry.folder());
              return findings.stream().anyMatch(ScanFinding::critical)
                  ? OperationResult.of(subject.entry, OperationResult.State.BLOCKED)
                      .scanned(findings)
                      .because(
                          Diagnostic.error("the scan found something critical")
                              .help("read those lines before an agent does"))
                  : OperationResult.of(subject.entry, OperationResult.State.OK).scanned(findings);
            })
        .toList();
  }

  public List<OperationResult> validate(List<String> words) throws InterruptedException {
    return subjects(words).stream()
        .filter(subject -> subject.entry.kind() == LockEntry.Kind.SKILL)
        .map(
            subject -> {
              SkillFiles content = subject.content.get();
              SortedMap<String, Blob> files = content.files();
              List<Diagnostic> problems =
                  SkillFile.among(files.keySet())
                      .map(
                          name ->
                              SpecValidator.check(
                                  requireNonNull(files.get(name)).bytes(),
                                  SourceTree.join(subject.shown, name),
                                  subject.entry.folder()))
                      .orElse(
                          List.of(
                              Diagnostic.error(subject.shown + " has no " + SkillFile.NAME)
                                  .help("add one, or run `lok skill install`")));
              return OperationResult.of(
                      subject.entry,
                      problems.stream().anyMatch(Diagnostic::isError)
                          ? OperationResult.State.INVALID
                          : OperationResult.State.OK)
                  .because(
                      Stream.concat(
                              problems.stream(),
                              FileLinks.in(content, subject.isInSource)
                                  .broken(subject.entry.name(), subject.isThere)
                                  .stream())
                          .toList());
            })
        .toList();
  }

  /// Each word is an installed name, or else a source. With no word, all that is installed.
  private List<Subject> subjects(List<String> words) throws InterruptedException {
    List<LibraryEntry> installed =
        library.entries().stream().filter(LibraryEntry::isPresent).toList();
    if (words.isEmpty() && installed.isEmpty()) {
      return subjects(List.of("."));
    }
    var subjects = new ArrayList<Subject>();
    var names = new ArrayList<String>();
    for (String word : words) {
      boolean isName =
          installed.stream().anyMatch(entry -> entry.name().equals(word))
              || (!word.matches("(?s).*[/:].*")
                  && !Files.exists(library.environment().resolve(word)));
      if (isName) {
        names.add(word);
      } else {
        subjects.addAll(inSource(word));
      }
    }
    if (words.isEmpty() || !names.isEmpty()) {
      library
          .pick(installed, names)
          .forEach(
              entry ->
                  subjects.add(
                      new Subject(
                          entry,
                          library.environment().display(entry.place()),
                          library.installed(entry)::cachedContent,
                          _ -> false,
                          target -> FileLinks.isBeside(entry, target))));
    }
    return subjects;
  }

  private List<Subject> inSource(String word) throws InterruptedException {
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
                new Subject(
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
