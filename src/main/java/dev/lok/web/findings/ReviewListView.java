package dev.lok.web.findings;

import dev.lok.journal.Journal;
import dev.lok.journal.StoredReviews;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.util.List;

/// Lists the project's reviews, newest first.
final class ReviewListView {
  private static final int PAGE_SIZE = 25;

  private ReviewListView() {}

  static Page page(Request request) {
    Environment environment = request.context().environment();
    Path project = request.context().projectRoot();
    try (Journal journal = request.journal()) {
      var stored = new StoredReviews(journal);
      List<String> ids = stored.ids(project);
      Paging paging = Paging.of(request, PAGE_SIZE, ids.size());
      List<Json> rows =
          paging.slice(ids).stream()
              .flatMap(id -> journal.withId(id).stream())
              .flatMap(run -> RecordedReview.of(run, stored, environment).stream())
              .<Json>map(review -> review.summary(environment))
              .toList();
      return new Page(
          "findings/list.html",
          "Findings",
          Json.object()
              .with("reviews", new Json.Arr(rows))
              .with("paging", paging.toJson(Address.of("findings")))
              .with("line", request.command("review")));
    }
  }
}
