package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.hub.SelectedHubs;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.source.ProgressListener;
import dev.lok.skill.store.ScopePaths;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// Opens the skills of a scope for a request, and tells when they have changed.
final class Libraries {
  private Libraries() {}

  /// Opens the scope that the request names. Nothing is fetched through this library.
  static SkillLibrary offline(Request request) {
    return open(request, request.isGlobal(), true);
  }

  static SkillLibrary open(Request request, boolean global, boolean offline) {
    return new SkillLibrary(request.workspace(), global, offline, new Warnings(request));
  }

  /// Returns the hubs to read. The page cannot ask for trust, so this throws where a terminal would
  /// ask.
  static SelectedHubs hubs(Request request, SkillLibrary library, List<String> named) {
    return SelectedHubs.trusted(library, request.context().profile(), named, false, _ -> false);
  }

  static String scope(SkillLibrary library) {
    return library.paths().global() ? "global" : "project";
  }

  /// Returns the command `lok skill WORDS` for the library's scope.
  static String command(Request request, SkillLibrary library, String... words) {
    var line = new ArrayList<>(List.of("skill"));
    line.addAll(List.of(words));
    if (library.paths().global()) {
      line.add("-g");
    }
    return request.context().command(line);
  }

  /// Returns a text that changes with the lock, and whenever a skill or an agent's link comes or
  /// goes. It looks at no skill, so it costs the same however many there are.
  static String version(SkillLibrary library) {
    ScopePaths paths = library.paths();
    Stream<Path> ofAgents =
        library.agents().all().stream()
            .flatMap(
                agent ->
                    Stream.concat(
                        Stream.ofNullable(agent.folder(paths.global())),
                        Stream.ofNullable(agent.subagentFolder(paths.global()))));
    return stamp(
        Stream.concat(Stream.of(paths.lockFile(), paths.store(), paths.subagents()), ofAgents));
  }

  static String stamp(Stream<Path> paths) {
    return paths
        .map(Path::toFile)
        .map(file -> file.lastModified() + ":" + file.length())
        .toList()
        .toString();
  }

  private record Warnings(Request request) implements ProgressListener {
    @Override
    public void warn(Diagnostic problem) {
      request.warn(problem);
    }

    @Override
    public void note(String text) {}

    @Override
    public void progress(String source, String state) {}

    @Override
    public void count(String task, int done, int total) {}
  }
}
