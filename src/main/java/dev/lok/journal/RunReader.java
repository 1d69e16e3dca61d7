package dev.lok.journal;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.lok.secret.Secrets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Reads one run a piece at a time, for a view that must stay quick however large the run is. All
/// that it returns has its secrets hidden.
public record RunReader(Journal journal, RunEntry run, Secrets secrets) {
  private static final String STEPS =
      "SELECT address, nested, needs, status, reused, settled, offset_ms, duration_ms";

  public RunReader {
    run = run.redacted(secrets);
  }

  /// Returns every step, without its output and its error.
  public List<StepEntry> steps() {
    return journal.query(
        STEPS + " FROM steps WHERE run = ? ORDER BY position",
        row -> RowMapper.step(row, run),
        run.id());
  }

  /// Returns one step, with at most `most` characters of its output and of its error.
  public Optional<StepEntry> step(String address, int most) {
    return journal
        .query(
            STEPS + ", output, error FROM steps WHERE run = ? AND address = ?",
            row -> RowMapper.step(row, run).redacted(secrets).cut(most),
            run.id(),
            address)
        .stream()
        .findFirst();
  }

  /// Returns the numbers of the work records by the address of their step.
  public Map<String, List<Long>> workByStep() {
    return journal
        .query(
            "SELECT number, within FROM work WHERE run = ? ORDER BY number",
            row -> Map.entry(row.text("within").split("\n", 2)[0], row.number("number")),
            run.id())
        .stream()
        .collect(groupingBy(Map.Entry::getKey, mapping(Map.Entry::getValue, toList())));
  }

  /// Returns work records with one part of each long text. The first part is 0.
  public List<WorkRecord> work(List<Long> numbers, int part) {
    String list = numbers.stream().map(String::valueOf).collect(joining(", "));
    return journal.work(run.id(), "number IN (" + list + ")", part, 1).stream()
        .map(work -> work.redacted(secrets))
        .toList();
  }

  /// Returns how many parts the longest text of a work record has.
  public int partsOf(long work) {
    return journal.partsOf(run.id(), work);
  }

  public boolean hasCalls() {
    return hasWork("backend != ''");
  }

  public boolean hasNotionalCost() {
    return hasWork("notional AND nanodollars IS NOT NULL");
  }

  /// Returns the running time that had passed when the latest start or resume began.
  public Duration timeBeforeResume() {
    return journal
        .query(
            "SELECT max(attempt_ms) AS time FROM steps WHERE run = ?",
            row -> Duration.ofMillis(row.number("time")),
            run.id())
        .getFirst();
  }

  private boolean hasWork(String condition) {
    return !journal
        .query("SELECT 1 FROM work WHERE run = ? AND " + condition + " LIMIT 1", _ -> 1, run.id())
        .isEmpty();
  }
}
