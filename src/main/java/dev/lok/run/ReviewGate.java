package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.TextFiles;
import dev.lok.gather.UnreviewedItem;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.review.Annotations;
import dev.lok.review.Review;
import dev.lok.review.ReviewMarkdown;
import dev.lok.review.Sarif;
import dev.lok.review.Severity;
import dev.lok.workflow.Step;
import dev.lok.workflow.Workflow;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Says how a run's findings are written, and which of them fail the run.
///
/// @param format the value of `--format`, or null
/// @param failOn the lowest severity that fails the run, or null if no finding does
/// @param baseline an earlier review whose findings are hidden, or null
public record ReviewGate(
    @Nullable Format format, @Nullable Severity failOn, @Nullable Path baseline) {
  /// The gate of a run that has none of the three flags.
  public static final ReviewGate OPEN = new ReviewGate(null, null, null);

  /// The values of `--format`.
  public enum Format {
    TEXT,
    MARKDOWN,
    SARIF,
    GITHUB;

    /// Returns the review in this format, as pieces to print one below the other. `TEXT` has no
    /// fixed form, since the terminal wraps and colours it.
    public Optional<List<String>> document(Review review) {
      return switch (this) {
        case TEXT -> Optional.empty();
        case MARKDOWN -> Optional.of(List.of(ReviewMarkdown.of(review)));
        case SARIF -> Optional.of(List.of(Sarif.of(review)));
        case GITHUB ->
            Optional.of(
                Stream.concat(Annotations.of(review).stream(), Stream.of(review.headline()))
                    .toList());
      };
    }
  }

  /// Reads what [#toJson] wrote. Throws a usage error for an unknown format or severity.
  public static ReviewGate fromJson(Json json) {
    return new ReviewGate(
        json.get("format").isNull()
            ? null
            : TypoSuggester.choice("--format", json.get("format").string(), Format.class),
        json.get("fail_on").isNull()
            ? null
            : TypoSuggester.choice("--fail-on", json.get("fail_on").string(), Severity.class),
        SettingsJson.path(json, "baseline"));
  }

  ReviewGate over(ReviewGate earlier) {
    return new ReviewGate(
        format != null ? format : earlier.format,
        failOn != null ? failOn : earlier.failOn,
        baseline != null ? baseline : earlier.baseline);
  }

  Json toJson() {
    return Json.object()
        .with("format", format == null ? null : MessageText.keyword(format))
        .with("fail_on", failOn == null ? null : MessageText.keyword(failOn))
        .with("baseline", Objects.toString(baseline, null));
  }

  /// Rejects `--format`, `--fail-on` and `--baseline` if the workflow has no review step. Otherwise
  /// CI would pass without checking anything.
  void check(Workflow workflow) {
    if ((format != null || failOn != null || baseline != null)
        && workflow.withCalled().stream()
            .flatMap(each -> each.steps().stream())
            .noneMatch(Step::isReview)) {
      throw Diagnostic.error(
              "workflow `"
                  + workflow.name()
                  + "` makes no findings, which --format, --fail-on and --baseline are about")
          .help("give a step consensus = \"findings\", or leave the flag out")
          .usageError();
    }
  }

  /// Whether the run's result is its findings, rather than the output of its last step.
  public boolean showsFindings(Workflow workflow) {
    return format != null || workflow.isReview();
  }

  /// Returns the ids of the findings in the baseline.
  Set<String> knownFindings(Environment environment, Consumer<Diagnostic> warnings) {
    return baseline == null
        ? Set.of()
        : Review.idsIn(TextFiles.read(baseline, environment.display(baseline), 256, warnings));
  }

  /// Returns an error if `--fail-on` is set and the review missed some of the code.
  ///
  /// A finding that fails the gate takes priority over withheld files, since the run would fail
  /// whatever those files contain.
  Optional<Diagnostic> incompleteness(Review review) {
    if (failOn == null || review.isComplete()) {
      return Optional.empty();
    }
    String problem = "the review is incomplete, so --fail-on cannot pass";
    if (review.unreviewedItems().stream()
        .anyMatch(unreviewed -> unreviewed.kind() == UnreviewedItem.Kind.UNANSWERED)) {
      return Optional.of(Diagnostic.error(problem).help("run it again"));
    } else if (objection(review).isPresent()) {
      return Optional.empty();
    }
    List<String> missed =
        UnreviewedItem.summary(
            review.unreviewedItems().stream().filter(UnreviewedItem::failed).toList(), 3);
    return Optional.of(
        Diagnostic.error(problem + ": " + String.join("; ", missed))
            .help("read what was not reviewed yourself; `lok diff -- ':!PATH'` leaves a path out"));
  }

  /// Returns an error if a finding is severe enough for `--fail-on`.
  Optional<Diagnostic> objection(Review review, Workflow workflow) {
    boolean fixes =
        workflow.withCalled().stream().anyMatch(each -> each.name().equals("do-findings"));
    return objection(review)
        .map(
            error ->
                fixes ? error.help("that counts the code before any fix; review it again") : error);
  }

  private Optional<Diagnostic> objection(Review review) {
    long count = failOn == null ? 0 : review.atLeast(failOn);
    return failOn == null || count == 0
        ? Optional.empty()
        : Optional.of(
            Diagnostic.error(
                    MessageText.count(count, "finding")
                        + (count == 1 ? " is " : " are ")
                        + MessageText.keyword(failOn)
                        + (failOn == Severity.CRITICAL ? "" : " or worse"))
                .help("fix what is real, and hide the rest with --baseline"));
  }
}
