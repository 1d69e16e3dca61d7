package dev.lok.web.changes;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.web.changes.ChangeObserver.Observed;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Applies a preview once. Each change is compared with the preview while the library is locked, so
/// nothing is done that the user has not seen.
final class PreviewApplier {
  private static final int MOST_NAMED = 10;
  private static final int MOST_PROBLEMS = 20;

  private final Request request;
  private final Preview preview;
  private final LibraryOpener opener;
  private final Map<String, Set<String>> done = new LinkedHashMap<>();
  private final List<String> commands = new ArrayList<>();
  private final List<Diagnostic> failures = new ArrayList<>();

  /// The skills that an earlier step has changed, which therefore differ from the preview.
  private final Set<Path> changed = new HashSet<>();

  PreviewApplier(Request request, Preview preview) {
    this.request = request;
    this.preview = preview;
    this.opener = new LibraryOpener(request, preview.change().global());
  }

  /// Applies the items that are ready, and the risky ones whose index is in `ticks`.
  Notice apply(List<String> ticks) throws InterruptedException {
    List<Preview.Step> steps =
        preview.steps(
            Set.copyOf(
                IntStream.range(0, preview.items().size())
                    .filter(index -> ticks.contains(String.valueOf(index)))
                    .boxed()
                    .toList()));
    if (steps.isEmpty()) {
      throw Diagnostic.error("there is nothing to apply")
          .help(
              preview.items().stream().anyMatch(PreviewItem::changes)
                  ? "read the scan's findings; if they are harmless, tick the box below them"
                  : "the preview says why")
          .usageError();
    }
    if (!preview.state().compareAndSet(Preview.State.OPEN, Preview.State.USED)) {
      throw Diagnostic.error("this preview cannot be applied again")
          .help("reload the page, and preview the change afresh")
          .usageError();
    }
    // Several commands are several transactions, so all are checked before the first one runs.
    if (steps.size() == 1 || areCurrent(steps)) {
      for (Preview.Step step : steps) {
        run(step);
      }
    }
    return notice(steps);
  }

  private boolean areCurrent(List<Preview.Step> steps) throws InterruptedException {
    var quiet = new LibraryOpener(request, preview.change().global());
    for (Preview.Step step : steps) {
      var _ = attempt(step, quiet, true);
    }
    return failures.isEmpty();
  }

  private void run(Preview.Step step) throws InterruptedException {
    List<OperationResult> results = attempt(step, opener, false);
    for (OperationResult result : results) {
      if (result.state().code() != ExitCode.DONE) {
        failures.addAll(result.problems());
      } else if (result.state() != OperationResult.State.OK) {
        changed.add(result.entry().place());
        done.computeIfAbsent(verb(step.batch(), result), _ -> new LinkedHashSet<>())
            .add(result.entry().name());
      }
    }
    if (results.stream().anyMatch(result -> result.state().code() == ExitCode.DONE)) {
      commands.add(request.context().command(preview.words(step)));
    }
  }

  private List<OperationResult> attempt(Preview.Step step, LibraryOpener source, boolean dryRun)
      throws InterruptedException {
    var expected = new HashMap<@Nullable Path, String>();
    step.items().forEach(item -> expected.put(item.place(), item.fingerprint()));
    var observer = new ChangeObserver(observed -> requirePreviewed(observed, expected));
    try (SkillLibrary library = source.open()) {
      return step.batch()
          .run(step.names(), new Batch.Run(library, source, step.acceptRisk(), dryRun, observer));
    } catch (DiagnosticException e) {
      preview.state().set(Preview.State.STALE);
      failures.addAll(e.diagnostics());
      return List.of();
    }
  }

  private void requirePreviewed(Observed observed, Map<@Nullable Path, String> expected) {
    Path place = observed.change().entry().place();
    String fingerprint = expected.get(place);
    boolean isOwnChange = fingerprint != null && changed.contains(place);
    if (!isOwnChange && !observed.fingerprint().equals(fingerprint)) {
      throw new DiagnosticException(
          ExitCode.FAILED,
          Stream.concat(
                  Stream.of(
                      Diagnostic.error(
                              "`"
                                  + observed.change().entry().name()
                                  + "` is not as the preview showed it: its source, its installed files or the settings have changed")
                          .help("preview the change again")),
                  observed.change().result().problems().stream())
              .toList());
    }
  }

  private static String verb(Batch batch, OperationResult result) {
    return switch (batch) {
      case Batch.Add _ -> "Added";
      case Batch.Update _ ->
          result.state() == OperationResult.State.MERGED
              ? "Updated, with your edits kept"
              : "Updated";
      case Batch.Remove _ -> "Removed";
      case Batch.Switch toggle ->
          (toggle.on() ? "Turned on for " : "Turned off for ") + String.join(", ", toggle.agents());
    };
  }

  private Notice notice(List<Preview.Step> steps) {
    var sentences = new ArrayList<String>();
    done.forEach((verb, names) -> sentences.add(verb + ": " + some(List.copyOf(names)) + "."));
    if (done.isEmpty()) {
      sentences.add("Nothing was changed.");
    } else if (!failures.isEmpty()) {
      sentences.addFirst("Only a part of the change was made.");
    }
    opener.notes().stream().limit(MOST_NAMED).forEach(sentences::add);
    List<Diagnostic> problems =
        Stream.of(failures, leftOut(steps), opener.warnings()).flatMap(List::stream).toList();
    var notice =
        new Notice(
            String.join(" ", sentences), commands, problems.stream().limit(MOST_PROBLEMS).toList());
    return problems.size() <= MOST_PROBLEMS
        ? notice
        : notice.with(
            List.of(
                Diagnostic.warning(
                        MessageText.count(problems.size() - MOST_PROBLEMS, "more message")
                            + " did not fit here")
                    .help("`lok skill backups` lists every backup")));
  }

  private List<Diagnostic> leftOut(List<Preview.Step> steps) {
    var applied = Set.copyOf(steps.stream().flatMap(step -> step.items().stream()).toList());
    var problems = new ArrayList<Diagnostic>();
    for (boolean isRefused : List.of(true, false)) {
      List<String> names =
          preview.items().stream()
              .filter(item -> !applied.contains(item))
              .filter(
                  item -> isRefused ? item.status() == PreviewItem.Status.REFUSED : item.changes())
              .map(PreviewItem::title)
              .toList();
      if (!names.isEmpty()) {
        problems.add(
            Diagnostic.warning(
                (isRefused
                        ? "left out, as the preview said: "
                        : "left out, because a risk was not accepted: ")
                    + some(names)));
      }
    }
    return problems;
  }

  static String some(List<String> names) {
    return MessageText.firstOf(
        names.stream().map(name -> MessageText.glimpse(name, 64)).toList(), MOST_NAMED);
  }
}
