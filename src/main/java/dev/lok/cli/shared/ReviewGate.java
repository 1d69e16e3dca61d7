package dev.lok.cli.shared;

import static java.util.Objects.requireNonNullElse;

import dev.lok.cli.view.FindingsView;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.TextFiles;
import dev.lok.gather.UnreviewedItem;
import dev.lok.json.Json;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The [ReviewFlags] of a run, in the form in which a resumed one gets them back.
record ReviewGate(@Nullable Format format, @Nullable Severity failOn, @Nullable Path baseline) {
  static final ReviewGate OPEN = new ReviewGate(null, null, null);

  /// The values of `--format`.
  enum Format {
    TEXT,
    MARKDOWN,
    SARIF,
    GITHUB
  }

  static ReviewGate of(Json json) {
    return new ReviewGate(
        json.get("format").isNull()
            ? null
            : TypoSuggester.choice("--format", json.get("format").string(), Format.class),
        json.get("fail_on").isNull()
            ? null
            : TypoSuggester.choice("--fail-on", json.get("fail_on").string(), Severity.class),
        json.get("baseline").isNull() ? null : Path.of(json.get("baseline").string()));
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
    if (!equals(OPEN)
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

  Set<String> knownFindings(CommandContext context) {
    return baseline == null
        ? Set.of()
        : Review.idsIn(
            TextFiles.read(
                baseline, context.environment().display(baseline), 256, context.console()::report));
  }

  /// Why `--fail-on` cannot pass a review that missed something.
  ///
  /// A finding that fails the gate is a verdict whatever the withheld files hold, so it wins.
  Optional<Diagnostic> incompleteness(Review review) {
    if (failOn == null || review.isComplete()) {
      return Optional.empty();
    }
    String problem = "the review is incomplete, so --fail-on cannot hold";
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

  Optional<Diagnostic> objection(Review review) {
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

  List<Line> lines(Review review, Format otherwise, int columns) {
    return switch (requireNonNullElse(format, otherwise)) {
      case TEXT -> new FindingsView(columns).of(review);
      case MARKDOWN -> List.of(Line.of(ReviewMarkdown.of(review)));
      case SARIF -> List.of(Line.of(Sarif.of(review)));
      case GITHUB ->
          Stream.concat(Annotations.of(review).stream(), Stream.of(review.headline()))
              .map(Line::of)
              .toList();
    };
  }
}
