package dev.lok.skill;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Words;
import dev.lok.skill.source.Locator;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// The skills or the workflows that a source holds. There is at least one.
///
/// @param choice the name after the `@` of the source
public record Listing(
    Pin.Kind kind, Snapshot snapshot, List<Offer> offers, @Nullable String choice) {
  public static Listing of(Library library, Pin.Kind kind, String source)
      throws InterruptedException {
    return of(library, kind, source, "");
  }

  /// Those at and below a path from the top of the source, if one is given.
  public static Listing of(Library library, Pin.Kind kind, String source, String path)
      throws InterruptedException {
    Locator locator = Locator.parse(source, library.environment());
    if (!locator.publicAddress().equals(locator.address())) {
      library
          .observer()
          .warn(
              Diagnostic.warning(
                      "the credentials in the address are used this once, and stay out of the lock")
                  .help("to install and update later, let a git credential helper provide them"));
    }
    Snapshot snapshot = library.sources().latest(locator);
    String under = path.isEmpty() ? snapshot.origin().path() : path;
    var listing = new Listing(kind, snapshot, Offer.allIn(snapshot, kind, under), locator.choice());
    if (listing.offers.isEmpty()) {
      throw Diagnostic.error(
              "there is no "
                  + listing.noun()
                  + " in "
                  + snapshot.origin().label()
                  + (under.isEmpty() ? "" : ", under " + under))
          .help(
              kind == Pin.Kind.SKILL
                  ? "a skill is a folder with a SKILL.md"
                  : "a workflow is a .toml file with [[steps]]")
          .failure();
    }
    return listing;
  }

  /// Narrowed to the offers of this name, or in a folder of this name, if there are any.
  public Listing preferring(String name) {
    List<Offer> meant = Selection.matching(name, offers);
    return meant.isEmpty() || choice != null ? this : new Listing(kind, snapshot, meant, name);
  }

  public Origin origin() {
    return snapshot.origin();
  }

  public String noun() {
    return Words.keyword(kind);
  }

  /// A warning for each name that several offers have.
  public List<Diagnostic> clashes() {
    return offers.stream()
        .collect(groupingBy(Offer::name, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(namesakes -> namesakes.size() > 1)
        .map(
            namesakes ->
                Diagnostic.warning(
                    "the name `"
                        + namesakes.getFirst().name()
                        + "` is a duplicate: "
                        + namesakes.stream().map(Offer::path).collect(joining(", "))))
        .toList();
  }

  String digest(Offer offer) {
    return snapshot.content(offer.path(), _ -> {}).digest();
  }
}
