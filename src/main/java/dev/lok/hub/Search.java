package dev.lok.hub;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.Hub;
import dev.lok.db.Database;
import dev.lok.db.DatabaseException;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Places;
import dev.lok.skill.Holding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What the hubs have on some words, best first.
///
/// @param problems one for each hub that could not be read now
public record Search(List<HubEntry> entries, List<Diagnostic> problems) {
  private static final Hub PUBLIC =
      new Hub("github", "https://github.com", Hub.Kind.GITHUB_SEARCH, null, "", Hub.DEFAULT_TOPIC);

  private record Hit(HubEntry entry, long inName) {}

  /// With no words, all that the hubs list.
  ///
  /// @param installed skills to search as well, or null
  public static Search of(
      Hubs hubs,
      @Nullable List<Holding> installed,
      List<String> words,
      List<String> tags,
      boolean offline)
      throws InterruptedException {
    var all = new ArrayList<>(hubs.all());
    if (!hubs.isNamed()
        && !offline
        && !words.isEmpty()
        && hubs.library().policy().searchesPublicly()
        && all.stream().noneMatch(hub -> hub.kind() == Hub.Kind.GITHUB_SEARCH)) {
      all.add(PUBLIC);
    }
    if (all.isEmpty() && installed == null) {
      throw Diagnostic.error("there is no hub to search")
          .help("add one, as in `lok hub add anthropic anthropics/skills`")
          .refusal();
    }
    List<Hubs.Reading> readings = hubs.with(all).read(String.join(" ", words), offline);
    List<HubEntry> listed =
        Stream.concat(
                requireNonNullElse(installed, List.<Holding>of()).stream()
                    .flatMap(skill -> HubEntry.installed(skill).stream()),
                readings.stream().flatMap(reading -> reading.entries().stream()))
            .toList();
    // A server may know why an entry fits, though its words do not show it.
    Stream<HubEntry> served =
        readings.stream()
            .filter(reading -> Catalogs.isOnlySearched(reading.hub()))
            .flatMap(reading -> reading.entries().stream());
    return new Search(
        (words.isEmpty()
                ? listed.stream()
                : Stream.concat(
                    ranked(listed, words, hubs.library().environment().places()).stream(), served))
            .distinct()
            .filter(
                entry ->
                    tags.stream()
                        .allMatch(tag -> entry.tags().stream().anyMatch(tag::equalsIgnoreCase)))
            .toList(),
        readings.stream().flatMap(reading -> Stream.ofNullable(reading.problem())).toList());
  }

  private static List<HubEntry> ranked(List<HubEntry> entries, List<String> words, Places places) {
    String query = Database.allWords(words);
    if (query.isEmpty()) {
      return List.of();
    }
    try (Database index = Database.inMemory(places)) {
      // The stem of "deploy" is "deploi", so only the plain words find "deployment" from it.
      var hits = new ArrayList<Hit>();
      for (String stemmer : List.of("porter", "")) {
        index.script(
            "DROP TABLE IF EXISTS skills; CREATE VIRTUAL TABLE skills USING fts5(name, tags, description, tokenize = '"
                + stemmer
                + " unicode61 remove_diacritics 2')");
        for (int i = 0; i < entries.size(); i++) {
          HubEntry entry = entries.get(i);
          index.update(
              "INSERT INTO skills (rowid, name, tags, description) VALUES (?, ?, ?, ?)",
              i,
              entry.name(),
              String.join(" ", entry.tags()),
              entry.description());
        }
        hits.addAll(
            index.query(
                "SELECT rowid, (lower(name) = lower(?2)) + (rowid IN (SELECT rowid FROM skills WHERE skills MATCH 'name : (' || ?1 || ')')) AS in_name"
                    + " FROM skills WHERE skills MATCH ?1 ORDER BY bm25(skills, 10, 4, 1), name",
                row -> new Hit(entries.get((int) row.number("rowid")), row.number("in_name")),
                query,
                String.join("-", words)));
      }
      return hits.stream()
          .sorted(Comparator.comparingLong(hit -> -hit.inName))
          .map(Hit::entry)
          .toList();
    } catch (DatabaseException e) {
      throw Diagnostic.error("cannot search: " + e.getMessage())
          .help("check that the cache folder is writable")
          .failure();
    }
  }
}
