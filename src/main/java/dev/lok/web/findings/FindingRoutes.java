package dev.lok.web.findings;

import dev.lok.journal.Journal;
import dev.lok.web.page.Request;
import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of the list of reviews, and of one review's findings.
public final class FindingRoutes {
  private FindingRoutes() {}

  public static List<Route> all() {
    return List.of(
        Route.liveView("findings", ReviewListView::page, FindingRoutes::version),
        Route.liveView("findings/{run}", ReviewView::page, FindingRoutes::version));
  }

  private static String version(Request request) {
    try (Journal journal = request.journal()) {
      return journal.activity();
    }
  }
}
