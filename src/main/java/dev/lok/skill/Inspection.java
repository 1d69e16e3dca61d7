package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Tree;
import dev.lok.skill.scan.Hazard;
import dev.lok.skill.scan.Scan;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.spec.Spec;
import dev.lok.skill.store.Pin;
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
public record Inspection(Library library) {
  /// A skill to look at.
  ///
  /// @param isInSource whether a path from its folder leads anywhere in its source
  /// @param isThere whether such a path leads anywhere once it is installed
  private record Subject(
      Holding holding,
      String shown,
      Supplier<Content> content,
      Predicate<String> isInSource,
      Predicate<String> isThere) {}

  public List<Receipt> scan(List<String> words) throws InterruptedException {
    return subjects(words).stream()
        .map(
            subject -> {
              List<Hazard> hazards = Scan.of(subject.content.get(), subject.holding.folder());
              return hazards.stream().anyMatch(Hazard::critical)
                  ? Receipt.of(subject.holding, Receipt.State.BLOCKED)
                      .scanned(hazards)
                      .because(
                          Diagnostic.error("the scan found something critical")
                              .help("read those lines before an agent does"))
                  : Receipt.of(subject.holding, Receipt.State.OK).scanned(hazards);
            })
        .toList();
  }

  public List<Receipt> validate(List<String> words) throws InterruptedException {
    return subjects(words).stream()
        .filter(subject -> subject.holding.kind() == Pin.Kind.SKILL)
        .map(
            subject -> {
              Content content = subject.content.get();
              SortedMap<String, Blob> files = content.files();
              List<Diagnostic> problems =
                  SkillFile.among(files.keySet())
                      .map(
                          name ->
                              Spec.check(
                                  requireNonNull(files.get(name)).bytes(),
                                  Tree.join(subject.shown, name),
                                  subject.holding.folder()))
                      .orElse(
                          List.of(
                              Diagnostic.error(subject.shown + " has no " + SkillFile.NAME)
                                  .help("add one, or run `lok skill install`")));
              return Receipt.of(
                      subject.holding,
                      problems.stream().anyMatch(Diagnostic::isError)
                          ? Receipt.State.INVALID
                          : Receipt.State.OK)
                  .because(
                      Stream.concat(
                              problems.stream(),
                              FileLinks.in(content, subject.isInSource)
                                  .broken(subject.holding.name(), subject.isThere)
                                  .stream())
                          .toList());
            })
        .toList();
  }

  /// Each word is an installed name, or else a source. With no word, all that is installed.
  private List<Subject> subjects(List<String> words) throws InterruptedException {
    List<Holding> installed = library.holdings().stream().filter(Holding::isPresent).toList();
    if (words.isEmpty() && installed.isEmpty()) {
      return subjects(List.of("."));
    }
    var subjects = new ArrayList<Subject>();
    var names = new ArrayList<String>();
    for (String word : words) {
      boolean isName =
          installed.stream().anyMatch(holding -> holding.name().equals(word))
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
              holding ->
                  subjects.add(
                      new Subject(
                          holding,
                          library.environment().display(holding.place()),
                          library.installed(holding)::cachedContent,
                          _ -> false,
                          target -> FileLinks.isBeside(holding, target))));
    }
    return subjects;
  }

  private List<Subject> inSource(String word) throws InterruptedException {
    Listing listing = Listing.of(library, Pin.Kind.SKILL, word);
    String top =
        Files.isDirectory(library.environment().resolve(word))
            ? word.replaceAll("^\\./|^\\.$|/+$", "")
            : "";
    List<Offer> offers =
        listing.choice() == null
            ? listing.offers()
            : new Selection(List.of(), false, null, _ -> Optional.empty())
                .from(listing, library.observer())
                .offers();
    return offers.stream()
        .map(
            offer ->
                new Subject(
                    new Holding(
                        Pin.Kind.SKILL,
                        offer.name(),
                        Path.of(offer.path().isEmpty() ? listing.snapshot().name() : offer.path()),
                        null),
                    offer.path().isEmpty() ? top : Tree.join(top, offer.path()),
                    () -> listing.snapshot().content(offer.path(), library.observer()::warn),
                    FileLinks.inSource(listing.snapshot(), offer.path()),
                    _ -> false))
        .toList();
  }
}
