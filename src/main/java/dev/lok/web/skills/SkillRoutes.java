package dev.lok.web.skills;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of the views of skills.
public final class SkillRoutes {
  private SkillRoutes() {}

  public static List<Route> all() {
    return List.of(
        Route.liveView("skills", SkillGrid::show, SkillGrid::version),
        Route.view("skills/search", SearchView::show),
        Route.liveView("skills/show", SkillView::show, SkillView::version));
  }
}
