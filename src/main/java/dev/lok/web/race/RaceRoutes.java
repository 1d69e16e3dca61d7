package dev.lok.web.race;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of a race and of its attempts.
public final class RaceRoutes {
  private RaceRoutes() {}

  public static List<Route> all() {
    return List.of(
        Route.liveView("runs/{run}/race", RaceViews::race, RaceViews::version),
        Route.liveView("runs/{run}/race/{attempt}", RaceViews::attempt, RaceViews::version),
        Route.action("runs/{run}/race/{attempt}/pick", PickAction::pick));
  }
}
