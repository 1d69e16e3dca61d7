package dev.lok.engine.resume;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.journal.Journal;
import dev.lok.journal.JournalWriter;
import dev.lok.journal.RecordedRun;
import dev.lok.journal.RunEntry;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.ProcessLog;
import dev.lok.project.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// An earlier run that this process has claimed. No other can resume it until this closes.
///
/// @param from the steps that must run again
public record ClaimedRun(JournalWriter book, RecordedRun past, List<String> from)
    implements AutoCloseable {
  /// Claims the run with this id, or else the project's latest unfinished one. Programs that
  /// outlived a killed attempt are ended, or they would run beside their second copies.
  public static ClaimedRun claim(
      @Nullable String id,
      List<String> from,
      Environment environment,
      Consumer<Diagnostic> warnings) {
    Path project = Project.rootOf(environment.directory());
    try (var journal = new Journal(environment.directories(), warnings)) {
      String chosen = choose(journal, id, from, project).id();
      JournalWriter book = JournalWriter.open(chosen, environment, warnings);
      try {
        new ProcessLog(chosen, environment.directories()).endSurvivors(warnings);
        // Only now is it certain that nobody adds to it.
        return new ClaimedRun(book, journal.transcriptOfHeld(chosen), from);
      } catch (DiagnosticException e) {
        book.close();
        throw e;
      }
    }
  }

  /// What [#claim] would go on with. The run and its processes are left alone.
  public static RecordedRun peek(
      @Nullable String id,
      List<String> from,
      Environment environment,
      Consumer<Diagnostic> warnings) {
    try (var journal = new Journal(environment.directories(), warnings)) {
      return journal.transcript(choose(journal, id, from, Project.rootOf(environment.directory())));
    }
  }

  private static RunEntry choose(
      Journal journal, @Nullable String id, List<String> from, Path project) {
    boolean repeats =
        !from.isEmpty() && journal.runs(project, 50).stream().allMatch(RunEntry::isFinished);
    return id != null || repeats ? journal.find(id, project) : journal.unfinished(project);
  }

  /// The [AttemptOptions#settings] of the last attempt.
  public Json settings() {
    return settingsOf(past);
  }

  public static Json settingsOf(RecordedRun past) {
    return past.run().recipe().get("settings");
  }

  public Json recipe() {
    return past.run().recipe();
  }

  /// The run's own time so far. An attempt that was killed could not write it down.
  public Duration elapsed() {
    return Stream.concat(
            Stream.of(past.run().elapsed()),
            past.work().stream().map(work -> work.cost().offset().plus(work.cost().duration())))
        .max(Comparator.naturalOrder())
        .orElseThrow()
        .plusMillis(1);
  }

  @Override
  public void close() {
    book.close();
  }
}
