package dev.lok.web.skills;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class SkillRoutes {
  private SkillRoutes() {}

  public static List<Route> all() {
    return List.of();
  }
}
