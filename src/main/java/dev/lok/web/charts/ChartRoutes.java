package dev.lok.web.charts;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class ChartRoutes {
  private ChartRoutes() {}

  public static List<Route> all() {
    return List.of();
  }
}
