package dev.lok.skill;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Sha256;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.source.ProgressListener;
import dev.lok.skill.spec.FolderNames;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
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

/// Selects the entries of a source that the user asked for.
///
/// @param names each is a name, folder or path in the source, or a comma-separated list of them
/// @param alias the name to give the one chosen entry
public record EntrySelector(
    List<String> names, boolean all, @Nullable String alias, Picker picker) {
  /// Lets the user choose entries. It returns empty if nobody can be asked.
  @FunctionalInterface
  public interface Picker {
    Optional<Picked> pick(SourceEntries listing);
  }

  /// The user's choice.
  ///
  /// @param all whether the user asked for all entries, in addition to the named ones
  public record Picked(List<SourceEntry> named, boolean all) {}

  /// A skill that `--all` selects but that cannot be added.
  public record Unfit(String name, Diagnostic why) {}

  /// The entries to add, each with a unique name.
  ///
  /// @param isAll whether the user asked for the whole source
  public record Choice(
      List<SourceEntry> sourceEntries,
      boolean isAll,
      List<Unfit> unfit,
      List<SourceEntry> passedOver) {}

  public Choice from(SourceEntries listing, ProgressListener listener) {
    Picked picked = pick(listing);
    var chosen = new ArrayList<>(picked.named);
    var unfit = new ArrayList<Unfit>();
    var passedOver = new ArrayList<SourceEntry>();
    if (picked.all) {
      for (SourceEntry sourceEntry : listing.sourceEntries()) {
        if (picked.named.contains(sourceEntry)) {
          continue;
        }
        if (sourceEntry.isExtra()) {
          passedOver.add(sourceEntry);
        } else if (listing.kind() == LockEntry.Kind.SKILL
            && sourceEntry.isUnreadable(listing.snapshot())) {
          unfit.add(malformed(sourceEntry.name(), sourceEntry.path(), "is empty, or is not text"));
        } else {
          chosen.add(sourceEntry);
        }
      }
      if (listing.kind() == LockEntry.Kind.SKILL && listing.choice() == null) {
        for (String path : SourceEntry.brokenIn(listing.snapshot(), listing.origin().path())) {
          unfit.add(
              malformed(
                  SourceEntry.lastPart(path),
                  path,
                  "is a link that is broken or leads out of the source"));
        }
      }
      if (chosen.isEmpty() && unfit.isEmpty()) {
        throw onlyExtras(listing);
      }
    }
    List<SourceEntry> sourceEntries =
        alias == null
            ? distinct(
                picked.all ? withoutSubagentNamesakes(chosen, listing, listener) : chosen,
                listing,
                listener)
            : List.of(aliased(chosen, alias, listing));
    if (listing.kind() != LockEntry.Kind.WORKFLOW
        && alias != null
        && !alias.equals(chosen.getFirst().name())) {
      listener.warn(
          Diagnostic.warning(
              "the frontmatter of `"
                  + alias
                  + "` stays as it is, so agents may call it `"
                  + chosen.getFirst().name()
                  + "`"));
    }
    return new Choice(sourceEntries, picked.all, unfit, passedOver);
  }

  /// Whether the source's address alone does not say which of its entries is meant.
  public static boolean needsChoice(SourceEntries listing) {
    return listing.choice() == null && withoutExtras(listing.sourceEntries()).size() != 1;
  }

  private Picked pick(SourceEntries listing) {
    List<SourceEntry> sourceEntries = listing.sourceEntries();
    List<String> wanted =
        Stream.concat(names.stream(), Stream.ofNullable(listing.choice())).toList();
    if (all || wanted.contains("*")) {
      return new Picked(
          wanted.stream()
              .flatMap(word -> matching(word, sourceEntries).stream())
              .filter(SourceEntry::isExtra)
              .distinct()
              .toList(),
          true);
    }
    if (wanted.isEmpty()) {
      return needsChoice(listing)
          ? picker.pick(listing).orElseThrow(() -> undecided(listing))
          : new Picked(withoutExtras(sourceEntries), false);
    }
    return new Picked(
        wanted.stream()
            .flatMap(
                word ->
                    matching(word, sourceEntries).isEmpty()
                        ? Stream.of(word.split(",")).map(String::strip)
                        : Stream.of(word))
            .map(word -> only(word, listing))
            .distinct()
            .toList(),
        false);
  }

  /// Filters out the [Extras], unless every entry is one.
  private static List<SourceEntry> withoutExtras(List<SourceEntry> sourceEntries) {
    List<SourceEntry> proper =
        sourceEntries.stream().filter(sourceEntry -> !sourceEntry.isExtra()).toList();
    return proper.isEmpty() ? sourceEntries : proper;
  }

  private static SourceEntry aliased(
      List<SourceEntry> chosen, String alias, SourceEntries listing) {
    if (chosen.size() != 1
        || alias.isBlank()
        || (listing.kind() != LockEntry.Kind.SKILL && !FolderNames.folder(alias).equals(alias))) {
      throw Diagnostic.error(
              chosen.size() != 1
                  ? "--as gives one name, and " + chosen.size() + " are chosen"
                  : "--as cannot be `" + alias + "`")
          .help(chosen.size() != 1 ? "choose one" : "use lowercase letters, digits and hyphens")
          .usageError();
    }
    return chosen.getFirst().named(alias);
  }

  static List<SourceEntry> matching(String word, List<SourceEntry> sourceEntries) {
    String path = word.replaceAll("^\\./|/$", "");
    return Stream.<Predicate<SourceEntry>>of(
            sourceEntry -> word.contains("/") && sourceEntry.path().equals(path),
            sourceEntry -> sourceEntry.name().equals(word),
            sourceEntry -> FolderNames.areAlike(sourceEntry.name(), word),
            sourceEntry -> sourceEntry.folder().equals(word))
        .map(test -> sourceEntries.stream().filter(test).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static SourceEntry only(String word, SourceEntries listing) {
    List<SourceEntry> found = withoutExtras(matching(word, listing.sourceEntries()));
    if (found.isEmpty()) {
      throw Diagnostic.error(
              listing.origin().label() + " has no " + listing.noun() + " `" + word + "`")
          .help(
              TypoSuggester.help(
                      word, listing.sourceEntries().stream().map(SourceEntry::name).toList())
                  + (word.matches("v?\\d.*|main|master") ? "\na version goes after #, not @" : ""))
          .usageError();
    }
    if (found.size() > 1 && found.stream().map(listing::digest).distinct().count() > 1) {
      throw Diagnostic.error(
              found.size() + " different " + listing.noun() + "s are called `" + word + "`")
          .help(
              "name one by its path: "
                  + found.stream()
                      .map(sourceEntry -> "--" + listing.noun() + " ./" + sourceEntry.path())
                      .collect(joining(", ")))
          .usageError();
    }
    return found.stream()
        .min(Comparator.comparingInt(sourceEntry -> sourceEntry.path().length()))
        .orElseThrow();
  }

  /// Keeps the subagent with the shortest path for each name. An agent knows a subagent by the name
  /// in its frontmatter, so a namesake under another file name, such as a translation, would
  /// compete with it.
  private static List<SourceEntry> withoutSubagentNamesakes(
      List<SourceEntry> chosen, SourceEntries listing, ProgressListener listener) {
    if (listing.kind() != LockEntry.Kind.SUBAGENT) {
      return chosen;
    }
    var kept = new TreeMap<String, SourceEntry>();
    for (SourceEntry entry :
        chosen.stream().sorted(Comparator.comparingInt(each -> each.path().length())).toList()) {
      SourceEntry first = kept.putIfAbsent(entry.name(), entry);
      if (first != null) {
        listener.warn(
            Diagnostic.warning(
                entry.path() + " has the same name as " + first.path() + ", so it is left out"));
      }
    }
    return List.copyOf(kept.values());
  }

  /// Makes the names unique. When entries share a name, the one whose folder has that name keeps
  /// it. Each other entry takes its folder's name, or gets a hash suffix if that is taken too.
  private static List<SourceEntry> distinct(
      List<SourceEntry> chosen, SourceEntries listing, ProgressListener listener) {
    Set<String> taken = chosen.stream().map(SourceEntry::name).collect(toCollection(HashSet::new));
    var kept = new ArrayList<SourceEntry>();
    for (List<SourceEntry> namesakes :
        chosen.stream()
            .collect(groupingBy(SourceEntry::name, TreeMap::new, Collectors.toList()))
            .values()) {
      namesakes.sort(
          Comparator.<SourceEntry, Boolean>comparing(
                  sourceEntry -> !sourceEntry.folder().equals(sourceEntry.name()))
              .thenComparingInt(sourceEntry -> sourceEntry.path().length()));
      SourceEntry first = namesakes.getFirst();
      kept.add(first);
      for (SourceEntry other : namesakes.subList(1, namesakes.size())) {
        String clash = other.path() + " has the same name as " + first.path();
        if (haveSameFiles(other, first, listing)) {
          listener.warn(Diagnostic.warning(clash + " and the same files, so it is added once"));
          continue;
        }
        boolean isSkill = listing.kind() == LockEntry.Kind.SKILL;
        boolean hasOwnFolder = isSkill && !other.folder().isEmpty() && taken.add(other.folder());
        String name =
            hasOwnFolder
                ? other.folder()
                : FolderNames.slug(other.name()) + "-" + Sha256.hex(other.path()).substring(0, 6);
        listener.warn(Diagnostic.warning(clash + ", so it is added as `" + name + "`"));
        kept.add(other.named(name));
      }
    }
    return kept;
  }

  private static boolean haveSameFiles(SourceEntry one, SourceEntry other, SourceEntries listing) {
    try {
      return listing.digest(one).equals(listing.digest(other));
    } catch (DiagnosticException e) {
      return false; // The unreadable entry is reported later, when it is added.
    }
  }

  private static Unfit malformed(String name, String folder, String fault) {
    return new Unfit(
        name,
        Diagnostic.error(SourceTree.join(folder, SkillFile.NAME) + " " + fault)
            .help("no agent can read it; fix it in the source"));
  }

  private static DiagnosticException onlyExtras(SourceEntries listing) {
    return Diagnostic.error(
            "--all skips everything that "
                + listing.origin().label()
                + " has:\n"
                + listing.sourceEntries().stream()
                    .map(sourceEntry -> sourceEntry.name() + " is " + sourceEntry.extra())
                    .collect(joining("\n")))
        .help("name those that you want, with --" + listing.noun() + " NAME")
        .failure();
  }

  private static DiagnosticException undecided(SourceEntries listing) {
    return Diagnostic.error(
            listing.origin().label()
                + " has "
                + MessageText.count(listing.sourceEntries().size(), listing.noun())
                + ":\n"
                + listing.sourceEntries().stream().map(SourceEntry::name).collect(joining("\n")))
        .help("choose with --" + listing.noun() + " NAME, or pass --all; --list describes them")
        .usageError();
  }
}
