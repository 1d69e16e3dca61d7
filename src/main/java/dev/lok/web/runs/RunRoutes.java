package dev.lok.web.runs;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class RunRoutes {
  private RunRoutes() {}

  public static List<Route> all() {
    return List.of(
        Route.liveView("runs", RunListView::page, RunListView::version),
        Route.liveView("runs/{run}", RunView::page, OpenedRun::version),
        Route.liveView("runs/{run}/step", StepView::step, OpenedRun::version),
        Route.view("runs/{run}/text", StepView::text),
        Route.action("runs/{run}/stop", RunActions::stop),
        Route.action("runs/{run}/resume", RunActions::resume),
        Route.action("runs/{run}/answer", RunActions::answer));
  }
}
