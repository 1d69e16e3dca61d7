package dev.lok.hub;

import static java.util.stream.Collectors.joining;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.source.SourceSpec;
import dev.lok.skill.spec.FolderNames;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/// Resolves the argument of `skill add`, which may be a collection, a skill name in the hubs, or a
/// source.
///
/// @param hubs evaluated only when a name needs them, because a project's hubs may require trust
/// @param chooser asks the user to choose when a name is found in several places
public record SkillNameResolver(
    SkillLibrary library,
    Supplier<SelectedHubs> hubs,
    boolean isHubNamed,
    Function<List<HubEntry>, Optional<HubEntry>> chooser) {
  public List<SourceEntries> listings(String word) throws InterruptedException {
    List<String> members =
        library.policy().merged().collections().getOrDefault(word, List.of(word));
    if (members.isEmpty()) {
      throw Diagnostic.error("the collection `" + word + "` is empty")
          .help("list names or sources in it, under [skills.collections]")
          .usageError();
    }
    var listings = new ArrayList<SourceEntries>();
    for (String member : members) {
      boolean isName =
          isName(member)
              && (isHubNamed
                  || !(member.equals(SourceSpec.BUILT_IN)
                      || Files.exists(library.environment().resolve(member))));
      listings.add(
          isName
              ? entry(member).fetch(library)
              : SourceEntries.of(library, LockEntry.Kind.SKILL, member));
    }
    return listings;
  }

  /// Whether a word could be a skill name in any script, because it has no character typical of a
  /// path or URL.
  public static boolean isName(String word) {
    return word.matches("(?![.~\\s-])[^/\\\\:@#\\p{Cc}]+");
  }

  private HubEntry entry(String name) throws InterruptedException {
    SelectedHubs given = hubs.get();
    // Skip the public search unless the user named it, because anyone can publish a repository
    // under any name.
    var asked =
        new SelectedHubs(
            library,
            given.all().stream()
                .filter(hub -> isHubNamed || hub.kind() != Hub.Kind.GITHUB_SEARCH)
                .toList(),
            given.profile(),
            isHubNamed);
    if (asked.all().isEmpty()) {
      throw Diagnostic.error("`" + name + "` is not a source, and there is no hub to look it up in")
          .help(
              TypoSuggester.suggestion(name, library.policy().merged().collections().keySet())
                  .orElse(
                      "a source is owner/repo, a git URL, npm:NAME, a folder, or an archive; `lok hub add NAME URL` adds a hub"))
          .usageError();
    }
    var all = new ArrayList<HubEntry>();
    for (SelectedHubs.Reading reading : asked.read(name, false)) {
      Diagnostic problem = reading.problem();
      if (problem != null && problem.isError()) {
        throw problem
            .help(
                asked.all().size() == 1
                    ? problem.help()
                    : "it may have `" + name + "` too; name another hub with --hub")
            .failure();
      }
      Optional.ofNullable(problem).ifPresent(library.listener()::warn);
      all.addAll(reading.entries());
    }
    List<HubEntry> found =
        all.stream().filter(entry -> FolderNames.areAlike(entry.name(), name)).toList();
    if (found.isEmpty()) {
      throw Diagnostic.error("no hub has a skill `" + name + "`")
          .help(
              TypoSuggester.suggestion(name, all.stream().map(HubEntry::name).toList())
                  .orElse("`lok skill search WORDS` looks in descriptions too"))
          .usageError();
    }
    return found.size() == 1
        ? found.getFirst()
        : chooser
            .apply(found)
            .orElseThrow(
                () ->
                    Diagnostic.error(
                            "`"
                                + name
                                + "` is in several places:\n"
                                + found.stream()
                                    .map(
                                        entry ->
                                            entry.hub()
                                                + ": "
                                                + (entry.source() + " " + entry.path()).strip())
                                    .collect(joining("\n")))
                        .help("choose with --hub NAME, or give the source itself")
                        .usageError());
  }
}
