package dev.lok.skill;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Spelling;
import dev.lok.diagnostic.Words;
import dev.lok.files.Sha256;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Observer;
import dev.lok.skill.spec.Names;
import dev.lok.skill.spec.SkillFile;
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
    Optional<Picked> pick(List<Offer> offers);
  }

  /// What a person chose.
  ///
  /// @param all whether they asked for all, besides those that they named
  public record Picked(List<Offer> named, boolean all) {}

  /// A skill that `--all` wants, and that cannot be added.
  record Unfit(String name, Diagnostic why) {}

  /// The offers to add, each under a name of its own.
  ///
  /// @param isAll whether the user asked for the whole source
  record Choice(List<Offer> offers, boolean isAll, List<Unfit> unfit, List<Offer> passedOver) {}

  Choice from(Listing listing, Observer observer) {
    Picked picked = pick(listing);
    var chosen = new ArrayList<>(picked.named);
    var unfit = new ArrayList<Unfit>();
    var passedOver = new ArrayList<Offer>();
    if (picked.all) {
      for (Offer offer : listing.offers()) {
        if (picked.named.contains(offer)) {
          continue;
        }
        if (offer.isExtra()) {
          passedOver.add(offer);
        } else if (listing.kind() == Pin.Kind.SKILL && offer.isUnreadable(listing.snapshot())) {
          unfit.add(malformed(offer.name(), offer.path(), "is empty, or is not text"));
        } else {
          chosen.add(offer);
        }
      }
      if (listing.kind() == Pin.Kind.SKILL && listing.choice() == null) {
        for (String path : Offer.brokenIn(listing.snapshot(), listing.origin().path())) {
          unfit.add(
              malformed(
                  Offer.lastPart(path),
                  path,
                  "is a link that is broken or leads out of the source"));
        }
      }
      if (chosen.isEmpty() && unfit.isEmpty()) {
        throw onlyExtras(listing);
      }
    }
    List<Offer> offers =
        alias == null
            ? distinct(chosen, listing, observer)
            : List.of(aliased(chosen, alias, listing));
    if (listing.kind() == Pin.Kind.SKILL
        && alias != null
        && !alias.equals(chosen.getFirst().name())) {
      observer.warn(
          Diagnostic.warning(
              "the frontmatter of `"
                  + alias
                  + "` stays as it is, so agents may call it `"
                  + chosen.getFirst().name()
                  + "`"));
    }
    return new Choice(offers, picked.all, unfit, passedOver);
  }

  private Picked pick(Listing listing) {
    List<Offer> offers = listing.offers();
    List<String> wanted =
        Stream.concat(names.stream(), Stream.ofNullable(listing.choice())).toList();
    if (all || wanted.contains("*")) {
      return new Picked(
          wanted.stream()
              .flatMap(word -> matching(word, offers).stream())
              .filter(Offer::isExtra)
              .distinct()
              .toList(),
          true);
    }
    if (wanted.isEmpty()) {
      List<Offer> meant = withoutExtras(offers);
      return meant.size() == 1
          ? new Picked(meant, false)
          : picker.pick(offers).orElseThrow(() -> undecided(listing));
    }
    return new Picked(
        wanted.stream()
            .flatMap(
                word ->
                    matching(word, offers).isEmpty()
                        ? Stream.of(word.split(",")).map(String::strip)
                        : Stream.of(word))
            .map(word -> only(word, listing))
            .distinct()
            .toList(),
        false);
  }

  /// All of them, if they are all extras.
  private static List<Offer> withoutExtras(List<Offer> offers) {
    List<Offer> proper = offers.stream().filter(offer -> !offer.isExtra()).toList();
    return proper.isEmpty() ? offers : proper;
  }

  private static Offer aliased(List<Offer> chosen, String alias, Listing listing) {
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
    return chosen.getFirst().named(alias);
  }

  static List<Offer> matching(String word, List<Offer> offers) {
    String path = word.replaceAll("^\\./|/$", "");
    return Stream.<Predicate<Offer>>of(
            offer -> word.contains("/") && offer.path().equals(path),
            offer -> offer.name().equals(word),
            offer -> Names.areAlike(offer.name(), word),
            offer -> offer.folder().equals(word))
        .map(test -> offers.stream().filter(test).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Offer only(String word, Listing listing) {
    List<Offer> found = withoutExtras(matching(word, listing.offers()));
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

  /// Of several with one name, the one whose folder has that name keeps it. Another gets its
  /// folder's name. Failing that it gets a hash.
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
        if (haveSameFiles(other, first, listing)) {
          observer.warn(Diagnostic.warning(clash + " and the same files, so it is added once"));
          continue;
        }
        boolean isSkill = listing.kind() == Pin.Kind.SKILL;
        boolean hasOwnFolder = isSkill && !other.folder().isEmpty() && taken.add(other.folder());
        String name =
            hasOwnFolder
                ? other.folder()
                : Names.slug(other.name()) + "-" + Sha256.hex(other.path()).substring(0, 6);
        observer.warn(Diagnostic.warning(clash + ", so it is added as `" + name + "`"));
        kept.add(other.named(name));
      }
    }
    return kept;
  }

  private static boolean haveSameFiles(Offer one, Offer other, Listing listing) {
    try {
      return listing.digest(one).equals(listing.digest(other));
    } catch (DiagnosticException e) {
      return false; // The one that cannot be read is reported when its turn comes.
    }
  }

  private static Unfit malformed(String name, String folder, String fault) {
    return new Unfit(
        name,
        Diagnostic.error(Tree.join(folder, SkillFile.NAME) + " " + fault)
            .help("no agent can read it; it needs mending in the source"));
  }

  private static DiagnosticException onlyExtras(Listing listing) {
    return Diagnostic.error(
            "--all passes over all that "
                + listing.origin().label()
                + " has:\n"
                + listing.offers().stream()
                    .map(offer -> offer.name() + " is " + offer.extra())
                    .collect(joining("\n")))
        .help("name those that you want, with --skill NAME")
        .failure();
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
