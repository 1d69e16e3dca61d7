package dev.lok.web.findings;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.gather.UnreviewedItem;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StoredReviews;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.review.Severity;
import dev.lok.secret.Secrets;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Shows one review: each finding in its code, and what was not reviewed.
final class ReviewView {
  private static final int PAGE_SIZE = 50;
  private static final int MOST_FILES = 50;

  private ReviewView() {}

  static Page page(Request request) {
    Environment environment = request.context().environment();
    Secrets secrets = Secrets.in(environment.variables());
    String severity =
        request
            .find("severity")
            .map(
                word ->
                    MessageText.keyword(TypoSuggester.choice("`severity`", word, Severity.class)))
            .orElse("");
    String backend = request.find("backend").orElse("");
    try (Journal journal = request.journal()) {
      RunEntry run = journal.find(request.get("run"), request.context().projectRoot());
      var stored = new StoredReviews(journal);
      RecordedReview review =
          RecordedReview.of(run, stored, environment)
              .orElseThrow(
                  () ->
                      Diagnostic.error("run " + run.id() + " has made no review")
                          .help("`lok runs show " + run.id() + "` shows what it did")
                          .usageError());
      List<Json> chosen =
          review.findings().stream()
              .filter(each -> severity.isEmpty() || each.get("severity").string().equals(severity))
              .filter(each -> backend.isEmpty() || each.get("found_by").texts().contains(backend))
              .toList();
      Paging paging = Paging.of(request, PAGE_SIZE, chosen.size());
      List<Json> shown = paging.slice(chosen);
      var excerpts = new CodeExcerpts(shown, stored.prompts(run.id()).map(secrets::redact));
      Address address =
          Address.of("findings", run.id()).with("severity", severity).with("backend", backend);
      return new Page(
          "findings/review.html",
          "Findings of " + run.workflow(),
          filters(review, severity, backend)
              .withAll(coverage(review))
              .with("review", review.summary(environment))
              .with("error", secrets.redact(run.error()))
              .with("reports", Json.strings(review.hasResult() ? List.of() : review.reports()))
              .with("total", review.findings().size())
              .with("matching", chosen.size())
              .with(
                  "findings",
                  Json.array(
                      shown, each -> Json.object().withAll(each).with("code", excerpts.of(each))))
              .with("paging", paging.toJson(address))
              .with("resume", request.command("runs", "resume", run.id()))
              .with("fix", fixCommand(review, request)));
    }
  }

  private static Json.Obj filters(RecordedReview review, String severity, String backend) {
    Stream<String> finders =
        review.findings().stream().flatMap(each -> each.get("found_by").texts().stream());
    return Json.object()
        .with("severity", severity)
        .with(
            "severities",
            Json.strings(Stream.of(Severity.values()).map(MessageText::keyword).toList()))
        .with("backend", backend)
        .with(
            "backends",
            Json.strings(
                Stream.concat(finders, Stream.of(backend))
                    .filter(name -> !name.isEmpty())
                    .distinct()
                    .sorted()
                    .toList()));
  }

  private static Json coverage(RecordedReview review) {
    return Json.object()
        .with("missed", unreviewed(review, true))
        .with("leftOut", unreviewed(review, false))
        .with("notes", Json.strings(review.result().get("notes").texts()))
        .with("rules", new Json.Arr(review.result().get("rules").items()));
  }

  private static Json unreviewed(RecordedReview review, boolean failed) {
    List<UnreviewedItem> items =
        review.result().get("unreviewed").items().stream()
            .filter(item -> item.get("failed").isTrue() == failed)
            .map(
                item ->
                    new UnreviewedItem(
                        item.get("file").string(), item.get("reason").string(), failed))
            .toList();
    return Json.strings(UnreviewedItem.summary(items, MOST_FILES));
  }

  /// A run of another project gets no command, since it would act on this one.
  private static @Nullable String fixCommand(RecordedReview review, Request request) {
    if (review.findings().stream().noneMatch(RecordedReview::stands)
        || !review.run().project().equals(request.context().projectRoot())) {
      return null;
    }
    return new ReviewArguments(review.run())
        .fixWords()
        .map(request.context()::command)
        .orElse(null);
  }
}
