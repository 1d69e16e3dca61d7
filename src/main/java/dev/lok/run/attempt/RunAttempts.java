package dev.lok.run.attempt;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The attempts of one run, oldest first, and the ways in which a user names some of them.
public record RunAttempts(RunEntry run, List<Attempt> all) {
  /// An attempt that was under way when its lok was killed counts as stopped.
  public static RunAttempts of(RunEntry run, AttemptStore store) {
    return new RunAttempts(
        run,
        store.of(run.id()).stream()
            .map(
                attempt ->
                    attempt.state().isUnderWay() && !run.isRunning()
                        ? attempt.with(Attempt.State.STOPPED)
                        : attempt)
            .toList());
  }

  /// Finds the run whose id starts with `id`, or with no id the project's latest that has attempts.
  public static RunAttempts find(
      @Nullable String id, Path project, Journal journal, AttemptStore store) {
    Set<String> known = Set.copyOf(store.runs());
    List<RunEntry> runs =
        id == null ? journal.runs(project, Integer.MAX_VALUE) : List.of(journal.find(id, project));
    return runs.stream()
        .filter(run -> known.contains(run.id()))
        .map(run -> of(run, store))
        .filter(attempts -> !attempts.all.isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error(
                        id == null
                            ? "no agent has worked in this project yet"
                            : "no agent worked in run " + id)
                    .help("`lok do` lets one work; `lok runs show` has the edits of other runs")
                    .usageError());
  }

  /// Groups the attempts by the step that they were made at.
  public List<List<Attempt>> byStep() {
    return List.copyOf(
        all.stream()
            .collect(groupingBy(attempt -> attempt.origin().key(), LinkedHashMap::new, toList()))
            .values());
  }

  /// Keeps the attempts at a step, or all of them if `step` is null.
  public RunAttempts at(@Nullable String step) {
    return narrowed(step, "at the step", attempt -> attempt.origin().step());
  }

  /// Keeps the attempts of a backend, or all of them if `backend` is null.
  public RunAttempts by(@Nullable String backend) {
    return narrowed(backend, "by", Attempt::backend);
  }

  /// For each step, returns its winner. A step with no winner gives each backend's latest attempt.
  public List<Attempt> outcomes() {
    return byStep().stream().flatMap(race -> outcomesOf(race).stream()).toList();
  }

  /// Returns the one attempt that is left after [#by] and [#at].
  public Attempt only() {
    List<Attempt> outcomes = outcomes();
    if (outcomes.stream().map(attempt -> attempt.origin().step()).distinct().count() > 1) {
      throw Diagnostic.error(
              outcomes.getFirst().backend() + " worked at several steps of run " + run.id())
          .help("name one with --step: " + names(attempt -> attempt.origin().step()))
          .usageError();
    }
    return outcomes.getLast();
  }

  /// Returns the names of the backends that made an attempt, for a message.
  public String backends() {
    return names(Attempt::backend);
  }

  private static List<Attempt> outcomesOf(List<Attempt> race) {
    var latest = new LinkedHashMap<String, Attempt>();
    for (Attempt attempt : race) {
      if (attempt.verdict() == Attempt.Verdict.WON) {
        return List.of(attempt);
      }
      latest.put(attempt.backend(), attempt);
    }
    return List.copyOf(latest.values());
  }

  private RunAttempts narrowed(
      @Nullable String wanted, String how, Function<Attempt, String> name) {
    List<Attempt> kept =
        all.stream()
            .filter(attempt -> wanted == null || name.apply(attempt).equals(wanted))
            .toList();
    if (kept.isEmpty()) {
      throw Diagnostic.error("run " + run.id() + " has no attempt " + how + " `" + wanted + "`")
          .help("it has: " + names(name))
          .usageError();
    }
    return new RunAttempts(run, kept);
  }

  private String names(Function<Attempt, String> name) {
    return all.stream().map(name).distinct().collect(joining(", "));
  }
}
