package dev.lok.web.findings;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class FindingRoutes {
  private FindingRoutes() {}

  public static List<Route> all() {
    return List.of();
  }
}
