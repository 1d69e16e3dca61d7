package dev.lok.web.changes;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class SkillChangeRoutes {
  private SkillChangeRoutes() {}

  public static List<Route> all() {
    return List.of();
  }
}
