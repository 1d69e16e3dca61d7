package dev.lok.web.runs;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class RunRoutes {
  private RunRoutes() {}

  public static List<Route> all() {
    return List.of(Route.liveView("runs", RunListView::page, RunListView::version));
  }
}
