package dev.lok.web.waves;

import dev.lok.web.page.Route;
import java.util.List;

/// The addresses of this part of the page.
public final class WaveRoutes {
  private WaveRoutes() {}

  public static List<Route> all() {
    return List.of();
  }
}
