package dev.lok.web.race;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class RaceRoutes {
  private RaceRoutes() {}

  public static List<Route> all() {
    return List.of();
  }
}
