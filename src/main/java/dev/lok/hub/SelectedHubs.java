package dev.lok.hub;

import static java.util.stream.Collectors.joining;

import dev.lok.config.Hub;
import dev.lok.config.Profile;
import dev.lok.config.SharingSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.hub.score.PublicHubs;
import dev.lok.project.Trust;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.SourceSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The hubs that one command works with.
///
/// @param isNamed whether the user named them with `--hub`
public record SelectedHubs(SkillLibrary library, List<Hub> all, Profile profile, boolean isNamed) {
  /// The hub that `public_search = true` adds.
  static final Hub PUBLIC =
      new Hub("github", "https://github.com", Hub.Kind.GITHUB_SEARCH, null, "", Hub.DEFAULT_TOPIC);

  /// One hub's entries, and any problem in reading it. If the problem is a warning, the entries
  /// come from the cache.
  public record Reading(Hub hub, List<HubEntry> entries, @Nullable Diagnostic problem) {
    /// Returns a copy whose problem does not fail the command.
    Reading forgiven() {
      return problem == null
          ? this
          : new Reading(hub, entries, problem.as(Diagnostic.Severity.WARNING));
    }
  }

  /// Selects the hubs named by `--hub`, else those of the profile, else all.
  public static SelectedHubs of(
      SkillLibrary library,
      SharingSettings settings,
      @Nullable String profileName,
      List<String> named) {
    return select(library, settings, profileName, named, List.of());
  }

  /// Like [#of], but `--hub` may also name a built-in public hub. lok never publishes to those.
  public static SelectedHubs forReading(
      SkillLibrary library,
      SharingSettings settings,
      @Nullable String profileName,
      List<String> named) {
    return select(
        library,
        settings,
        profileName,
        named,
        named.isEmpty() ? List.of() : new PublicHubs(library).allowed());
  }

  /// Selects hubs from the library's settings. Throws unless the user trusts those that the project
  /// declares.
  public static SelectedHubs trusted(
      SkillLibrary library,
      @Nullable String profileName,
      List<String> named,
      boolean writes,
      Trust.Consent consent) {
    SharingSettings settings = library.workspace().config().sharing();
    SelectedHubs hubs =
        writes
            ? of(library, settings, profileName, named)
            : forReading(library, settings, profileName, named);
    new Trust(library.workspace()).requireHubs(hubs.all(), profileName, writes, consent);
    return hubs;
  }

  private static SelectedHubs select(
      SkillLibrary library,
      SharingSettings settings,
      @Nullable String profileName,
      List<String> named,
      List<Hub> builtIn) {
    Profile profile =
        profileName == null
            ? Profile.NONE
            : pick(
                "profile",
                profileName,
                settings.profiles(),
                "declare it under [profiles." + profileName + "]");
    List<String> names = named.isEmpty() ? profile.hubs() : named;
    var known = new LinkedHashMap<>(settings.hubs());
    if (library.policy().searchesPublicly()) {
      known.putIfAbsent(PUBLIC.name(), PUBLIC);
    }
    builtIn.forEach(hub -> known.putIfAbsent(hub.name(), hub));
    return new SelectedHubs(
        library,
        names.isEmpty()
            ? List.copyOf(settings.hubs().values())
            : names.stream()
                .distinct()
                .map(name -> pick("hub", name, known, "`lok hub add " + name + " URL` adds it"))
                .toList(),
        profile,
        !named.isEmpty());
  }

  /// Returns these hubs, or the built-in public ones if there are none, and then says so.
  ///
  /// @param offline whether to take only those whose list is in the cache
  public SelectedHubs orPublic(boolean offline) {
    if (!all.isEmpty()) {
      return this;
    }
    List<Hub> listed =
        new PublicHubs(library)
            .allowed().stream()
                .filter(hub -> !offline || new CatalogCache(library).hasFile(hub))
                .toList();
    if (!listed.isEmpty()) {
      library
          .listener()
          .note(
              "You have no hub, so lok looks in public ones (`lok hub add` adds your own):\n  "
                  + listed.stream().map(Hub::name).collect(joining(", ")));
    }
    return with(listed);
  }

  /// Returns a copy that uses the given hubs instead.
  SelectedHubs with(List<Hub> others) {
    return new SelectedHubs(library, others, profile, isNamed);
  }

  /// Reads each hub. With `offline`, the cached lists are used.
  public List<Reading> read(String query, boolean offline) throws InterruptedException {
    return read(query, offline, library.listener()::warn);
  }

  /// Reads each hub. `doubts` receives warnings about listed repositories that may contain no
  /// skill.
  List<Reading> read(String query, boolean offline, Consumer<Diagnostic> doubts)
      throws InterruptedException {
    var readings = new ArrayList<Reading>();
    var builtIn = new PublicHubs(library);
    for (Hub hub : all) {
      boolean isPublic = builtIn.includes(hub);
      Reading kept =
          isPublic && !isNamed && builtIn.isFresh(hub) ? read(hub, query, true, doubts) : null;
      if (kept != null && kept.problem() == null) {
        readings.add(kept);
        continue;
      }
      Reading reading = read(hub, query, offline, doubts);
      if (isPublic && !offline && reading.problem() == null) {
        builtIn.markFresh(hub);
      }
      readings.add(reading);
    }
    return readings.stream().allMatch(reading -> reading.entries().isEmpty())
        ? readings
        : readings.stream()
            .map(reading -> builtIn.includes(reading.hub()) ? reading.forgiven() : reading)
            .toList();
  }

  private Reading read(Hub hub, String query, boolean offline, Consumer<Diagnostic> doubts)
      throws InterruptedException {
    if (hub.kind() == Hub.Kind.GITHUB_SEARCH && library.policy().forbidsPublicSearch()) {
      Diagnostic off =
          Diagnostic.error(
              "hub `" + hub.name() + "` is not searched, since `public_search` is false");
      return new Reading(hub, List.of(), isNamed ? off : off.as(Diagnostic.Severity.WARNING));
    }
    var catalogs = new CatalogCache(library);
    try {
      if (!offline) {
        return new Reading(hub, catalogs.fetch(hub, query, doubts), null);
      }
      List<HubEntry> kept =
          catalogs
              .kept(hub)
              .orElseThrow(
                  () ->
                      Diagnostic.error(
                              catalogs.hasFile(hub)
                                  ? "the list that lok keeps of it is damaged"
                                  : "lok keeps no list of it")
                          .help("search without --offline")
                          .failure());
      return new Reading(hub, kept, null);
    } catch (DiagnosticException e) {
      return failed(hub, e.firstError(), catalogs.kept(hub));
    }
  }

  private static Reading failed(Hub hub, Diagnostic cause, Optional<List<HubEntry>> older) {
    String outcome = older.isPresent() ? "failed, so lok uses its cached list" : "failed";
    Diagnostic problem =
        Diagnostic.error("hub `" + hub.name() + "` " + outcome + ": " + cause.message())
            .help(cause.help());
    return new Reading(
        hub,
        older.orElse(List.of()),
        older.isPresent() ? problem.as(Diagnostic.Severity.WARNING) : problem);
  }

  /// Returns the git hub to publish to. If there are several, it is the one that the skill came
  /// from.
  Hub target(LibraryEntry skill) throws InterruptedException {
    List<Hub> git = git();
    List<Hub> home =
        git.size() == 1 ? git : git.stream().filter(hub -> isFrom(skill, hub)).toList();
    if (home.size() != 1) {
      throw Diagnostic.error(
              git.isEmpty()
                  ? "there is no git hub to publish to"
                  : "there are several hubs to publish to")
          .help(
              git.isEmpty()
                  ? "add one with `lok hub add NAME URL`"
                  : "choose one with --hub: " + git.stream().map(Hub::name).collect(joining(", ")))
          .usageError();
    }
    return home.getFirst();
  }

  List<Hub> git() throws InterruptedException {
    var git = new ArrayList<Hub>();
    for (Hub hub : all) {
      if (new CatalogCache(library).kindOf(hub) == Hub.Kind.GIT
          && sourceSpec(hub).way() != SourceSpec.Way.LOCAL) {
        git.add(hub);
      }
    }
    return git;
  }

  /// Whether the files come from the repository of one of these hubs.
  boolean holds(LockedSource origin) {
    // The address of a hub that is not git need not be a valid source.
    return all.stream()
        .anyMatch(hub -> new Diagnostics().attempt(() -> isFrom(origin, hub)).orElse(false));
  }

  boolean isFrom(LibraryEntry skill, Hub hub) {
    return isFrom(skill.origin(), hub);
  }

  private boolean isFrom(@Nullable LockedSource origin, Hub hub) {
    SourceSpec spec = sourceSpec(hub);
    return origin != null
        && origin.commit() != null
        && Objects.equals(origin.ref(), spec.ref())
        && bare(library.sources().respelled(origin).source())
            .equals(bare(library.sources().spelling(spec)));
  }

  SourceSpec sourceSpec(Hub hub) {
    return SourceSpec.parse(hub.url(), library.environment());
  }

  static String bare(String source) {
    return source.replaceAll("^file://|(\\.git)?/*$", "");
  }

  private static <T> T pick(String noun, String name, Map<String, T> all, String otherwise) {
    return Optional.ofNullable(all.get(name))
        .orElseThrow(
            () ->
                Diagnostic.error("there is no " + noun + " `" + name + "`")
                    .help(all.isEmpty() ? otherwise : TypoSuggester.help(name, all.keySet()))
                    .usageError());
  }
}
