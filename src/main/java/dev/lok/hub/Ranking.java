package dev.lok.hub;

import dev.lok.db.Database;
import dev.lok.db.DatabaseException;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.LokDirectories;
import dev.lok.skill.spec.FolderNames;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Finds the entries that match any word of a query, and ranks them.
final class Ranking {
  /// Both stems and plain words are indexed. The stem of "deploy" is "deploi", so only the plain
  /// index finds "deployment".
  private static final List<String> TABLES = List.of("stems", "plain");

  /// How well an entry matches. A word with several terms counts by the fraction of them that
  /// match.
  ///
  /// @param rarity the BM25 score, which is higher for rare words and short texts
  private record Score(double words, double inName, double rarity) {
    static final Score NONE = new Score(0, 0, 0);
    static final Comparator<Score> BEST_FIRST =
        Comparator.comparingDouble(Score::words)
            .thenComparingDouble(Score::inName)
            .thenComparingDouble(Score::rarity)
            .reversed();

    Score plus(Score other) {
      return new Score(words + other.words, inName + other.inName, rarity + other.rarity);
    }

    Score best(Score other) {
      return BEST_FIRST.compare(this, other) <= 0 ? this : other;
    }
  }

  private Ranking() {}

  /// Ranks the entries. An exact name match comes first, followed by those that match the most
  /// words.
  static List<HubEntry> of(List<HubEntry> entries, String query, LokDirectories directories) {
    Map<Integer, Score> scores = scores(entries, SearchTerms.asked(query), directories);
    String name = FolderNames.folded(query).strip().replace(' ', '-');
    for (int i = 0; i < entries.size(); i++) {
      if (FolderNames.folded(entries.get(i).name()).replace(' ', '-').equals(name)) {
        scores.put(i, new Score(Double.MAX_VALUE, 0, 0));
      }
    }
    return IntStream.range(0, entries.size())
        .boxed()
        .filter(scores::containsKey)
        .sorted(
            Comparator.<Integer, Score>comparing(
                    i -> scores.getOrDefault(i, Score.NONE), Score.BEST_FIRST)
                .thenComparing(i -> entries.get(i).name()))
        .map(entries::get)
        .toList();
  }

  private static Map<Integer, Score> scores(
      List<HubEntry> entries, List<String> words, LokDirectories directories) {
    var scores = new HashMap<Integer, Score>();
    try (Database index = Database.inMemory(directories)) {
      fill(index, entries);
      for (String word : words) {
        List<String> terms = SearchTerms.sought(word);
        // A term has only letters, digits and symbols, so quoting keeps it from being read as an
        // operator.
        String ending = words.size() > 1 && SearchTerms.isShort(word) ? "\"" : "\"*";
        for (String term : terms) {
          matches(index, "\"" + term + ending, 1.0 / terms.size())
              .forEach((row, score) -> scores.merge(row, score, Score::plus));
        }
      }
      return scores;
    } catch (DatabaseException e) {
      throw Diagnostic.error("cannot search: " + e.getMessage())
          .help("check that the cache folder is writable")
          .failure();
    }
  }

  /// Builds the index. The text is already split into terms, and the `ascii` tokenizer leaves
  /// non-ASCII characters unchanged.
  private static void fill(Database index, List<HubEntry> entries) {
    index.script(
        "CREATE VIRTUAL TABLE plain USING fts5(name, tags, description, tokenize = 'ascii');"
            + " CREATE VIRTUAL TABLE stems USING fts5(name, tags, description, tokenize = 'porter ascii')");
    for (int i = 0; i < entries.size(); i++) {
      HubEntry entry = entries.get(i);
      index.update(
          "INSERT INTO plain (rowid, name, tags, description) VALUES (?, ?, ?, ?)",
          i,
          SearchTerms.indexed(entry.name()),
          SearchTerms.indexed(String.join(" ", entry.tags())),
          SearchTerms.indexed(entry.description()));
    }
    index.script("INSERT INTO stems (rowid, name, tags, description) SELECT rowid, * FROM plain");
  }

  private static Map<Integer, Score> matches(Database index, String term, double weight) {
    var found = new HashMap<Integer, Score>();
    for (String table : TABLES) {
      index
          .query(
              ("SELECT rowid, rowid IN (SELECT rowid FROM %1$s WHERE %1$s MATCH 'name : ' || ?1) AS in_name,"
                      + " CAST(-1e9 * bm25(%1$s, 10, 4, 1) AS INTEGER) AS rarity FROM %1$s WHERE %1$s MATCH ?1")
                  .formatted(table),
              row ->
                  Map.entry(
                      (int) row.number("rowid"),
                      new Score(
                          weight, weight * row.number("in_name"), weight * row.number("rarity"))),
              term)
          .forEach(hit -> found.merge(hit.getKey(), hit.getValue(), Score::best));
    }
    return found;
  }
}
