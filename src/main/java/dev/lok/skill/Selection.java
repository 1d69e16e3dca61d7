package dev.lok.skill;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Spelling;
import dev.lok.diagnostic.Words;
import dev.lok.files.Sha256;
import dev.lok.skill.source.Observer;
import dev.lok.skill.spec.Names;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Which of a source's offers the user wants.
///
/// @param names each a name, a folder or a path in the source, or several with commas between
/// @param alias the name to give the one that is chosen
public record Selection(List<String> names, boolean all, @Nullable String alias, Picker picker) {
  /// Lets a person choose. With nobody there, it gives nothing.
  @FunctionalInterface
  public interface Picker {
    Optional<List<Offer>> pick(List<Offer> offers);
  }

  /// The offers that are wanted, each under a name of its own.
  List<Offer> from(Listing listing, Observer observer) {
    List<Offer> offers = listing.offers();
    List<String> wanted =
        Stream.concat(names.stream(), Stream.ofNullable(listing.choice())).toList();
    List<Offer> chosen;
    if (all || wanted.contains("*") || (wanted.isEmpty() && offers.size() == 1)) {
      chosen = offers;
    } else if (wanted.isEmpty()) {
      chosen = picker.pick(offers).orElseThrow(() -> undecided(listing));
    } else {
      chosen =
          wanted.stream()
              .flatMap(
                  word ->
                      matching(word, offers).isEmpty()
                          ? Stream.of(word.split(",")).map(String::strip)
                          : Stream.of(word))
              .map(word -> only(word, listing))
              .distinct()
              .toList();
    }
    if (alias == null) {
      return distinct(chosen, listing, observer);
    }
    if (chosen.size() != 1
        || alias.isBlank()
        || (listing.kind() == Pin.Kind.WORKFLOW && !Names.folder(alias).equals(alias))) {
      throw Diagnostic.error(
              chosen.size() != 1
                  ? "--as gives one name, and " + chosen.size() + " are chosen"
                  : "--as cannot be `" + alias + "`")
          .help(chosen.size() != 1 ? "choose one" : "use lowercase letters, digits and hyphens")
          .refusal();
    }
    return List.of(chosen.getFirst().named(alias));
  }

  static List<Offer> matching(String word, List<Offer> offers) {
    String path = word.replaceAll("^\\./|/$", "");
    return Stream.<Predicate<Offer>>of(
            offer -> word.contains("/") && offer.path().equals(path),
            offer -> offer.name().equals(word),
            offer -> offer.name().equalsIgnoreCase(word),
            offer -> offer.folder().equals(word))
        .map(test -> offers.stream().filter(test).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Offer only(String word, Listing listing) {
    List<Offer> found = matching(word, listing.offers());
    if (found.isEmpty()) {
      throw Diagnostic.error(
              listing.origin().label() + " has no " + listing.noun() + " `" + word + "`")
          .help(
              Spelling.help(word, listing.offers().stream().map(Offer::name).toList())
                  + (word.matches("v?\\d.*|main|master") ? "\na version goes after #, not @" : ""))
          .refusal();
    }
    if (found.size() > 1 && found.stream().map(listing::digest).distinct().count() > 1) {
      throw Diagnostic.error(
              found.size() + " different " + listing.noun() + "s are called `" + word + "`")
          .help(
              "name one by its path: "
                  + found.stream()
                      .map(offer -> "--" + listing.noun() + " ./" + offer.path())
                      .collect(joining(", ")))
          .refusal();
    }
    return found.stream()
        .min(Comparator.comparingInt(offer -> offer.path().length()))
        .orElseThrow();
  }

  /// Of several with one name, the one whose folder has that name keeps it.
  private static List<Offer> distinct(List<Offer> chosen, Listing listing, Observer observer) {
    Set<String> taken = chosen.stream().map(Offer::name).collect(toCollection(HashSet::new));
    var kept = new ArrayList<Offer>();
    for (List<Offer> namesakes :
        chosen.stream()
            .collect(groupingBy(Offer::name, TreeMap::new, Collectors.toList()))
            .values()) {
      namesakes.sort(
          Comparator.<Offer, Boolean>comparing(offer -> !offer.folder().equals(offer.name()))
              .thenComparingInt(offer -> offer.path().length()));
      Offer first = namesakes.getFirst();
      kept.add(first);
      for (Offer other : namesakes.subList(1, namesakes.size())) {
        String clash = other.path() + " has the same name as " + first.path();
        if (listing.digest(other).equals(listing.digest(first))) {
          observer.warn(Diagnostic.warning(clash + " and the same files, so it is added once"));
        } else {
          String name = Names.slug(other.name()) + "-" + Sha256.hex(other.path()).substring(0, 6);
          name =
              listing.kind() == Pin.Kind.SKILL
                      && !other.folder().isEmpty()
                      && taken.add(other.folder())
                  ? other.folder()
                  : name;
          observer.warn(Diagnostic.warning(clash + ", so it is added as `" + name + "`"));
          kept.add(other.named(name));
        }
      }
    }
    return kept;
  }

  private static DiagnosticException undecided(Listing listing) {
    return Diagnostic.error(
            listing.origin().label()
                + " has "
                + Words.count(listing.offers().size(), listing.noun())
                + ":\n"
                + listing.offers().stream().map(Offer::name).collect(joining("\n")))
        .help("choose with --" + listing.noun() + " NAME, or pass --all; --list describes them")
        .refusal();
  }
}
