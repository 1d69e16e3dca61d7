package dev.lok.web.waves;

import dev.lok.process.Environment;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.state.LocalWaveFiles;
import dev.lok.wave.state.WaveSummary;
import dev.lok.web.page.Request;
import dev.lok.web.page.Route;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/// The addresses of the waves.
public final class WaveRoutes {
  /// Only git can tell of a merge or a new backlog item, so the views ask it this often.
  private static final int SECONDS_BETWEEN_READS = 15;

  private WaveRoutes() {}

  public static List<Route> all() {
    return List.of(
        Route.liveView("waves", request -> WaveViews.of(request).list(), WaveRoutes::version),
        Route.liveView("waves/{wave}", request -> WaveViews.of(request).one(), WaveRoutes::version),
        Route.liveView(
            "waves/{wave}/backlog",
            request -> WaveViews.of(request).backlog(),
            WaveRoutes::version),
        // This view is not live, so that what the user agrees to cannot change while they read it.
        Route.view("waves/{wave}/run", request -> WaveViews.of(request).consent()),
        Route.action("waves/{wave}/run", request -> WaveActions.of(request).run()),
        Route.action("waves/{wave}/stop", request -> WaveActions.of(request).stop()),
        Route.action("waves/{wave}/start", request -> WaveActions.of(request).start()));
  }

  /// Reads only the small files that `lok status` reads.
  private static String version(Request request) {
    Environment environment = request.context().environment();
    Path root = request.context().projectRoot();
    Path folder = root.resolve(WaveCatalog.FOLDER);
    Instant now = environment.clock().instant();
    var version = new StringBuilder().append(now.getEpochSecond() / SECONDS_BETWEEN_READS);
    for (String name : WaveCatalog.namesIn(folder)) {
      version
          .append(WaveSummary.read(environment.directories(), root, name, now))
          .append(LocalWaveFiles.of(environment.directories(), root, name).isLocked())
          .append(folder.resolve(name + ".toml").toFile().lastModified());
    }
    return version.toString();
  }
}
