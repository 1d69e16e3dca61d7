package dev.lok.web.charts;

import dev.lok.journal.Journal;
import dev.lok.web.page.Request;
import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of usage and scores.
public final class ChartRoutes {
  private ChartRoutes() {}

  public static List<Route> all() {
    return List.of(
        Route.liveView("usage", UsageView::page, ChartRoutes::version),
        Route.liveView("scores", ScoresView::page, ChartRoutes::version));
  }

  private static String version(Request request) {
    try (Journal journal = request.journal()) {
      return journal.activity() + UsageView.today(request.context().environment());
    }
  }
}
