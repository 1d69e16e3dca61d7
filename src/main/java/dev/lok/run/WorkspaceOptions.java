package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Located;
import dev.lok.files.FileErrors;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.project.Workspace;
import dev.lok.workflow.BackendSelector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Says where a run works, and with which config, team and backends.
///
/// @param directory the folder to work in, or null for the current one
/// @param config the only config file to read, or null for the usual ones
/// @param team the team, or null for the detected one
/// @param backends the backends that replace the default ones, or empty to keep those
public record WorkspaceOptions(
    @Nullable String directory,
    @Nullable Path config,
    @Nullable String team,
    List<String> backends) {
  public static final WorkspaceOptions DEFAULT = new WorkspaceOptions(null, null, null, List.of());

  public WorkspaceOptions {
    backends = List.copyOf(backends);
  }

  /// Splits entries such as `claude,codex` into names, and drops repeated names.
  public static List<String> backendNames(List<String> entries) {
    return BackendSelector.names(entries.stream().map(name -> new Located<>(name, null)).toList())
        .stream()
        .map(Located::value)
        .toList();
  }

  /// Returns the environment moved to this folder. Throws if there is no such folder.
  public static Environment enter(Environment environment, @Nullable String directory) {
    if (directory == null) {
      return environment;
    }
    try {
      Path real = environment.resolve(directory).toRealPath();
      if (!Files.isDirectory(real)) {
        throw new IOException("it is not a folder");
      }
      return environment.in(real);
    } catch (IOException e) {
      throw Diagnostic.error("cannot work in " + directory + ": " + FileErrors.reason(e))
          .help("check the path after --dir")
          .usageError();
    }
  }

  static WorkspaceOptions fromSettings(Json settings) {
    return new WorkspaceOptions(
        SettingsJson.text(settings, "directory"),
        SettingsJson.path(settings, "config"),
        SettingsJson.text(settings, "team"),
        settings.get("backends").texts());
  }

  Json.Obj toSettings() {
    return Json.object()
        .with("directory", directory)
        .with("config", Objects.toString(config, null))
        .with("team", team)
        .with("backends", Json.strings(backends));
  }

  public WorkspaceOptions withBackends(List<String> names) {
    return new WorkspaceOptions(directory, config, team, names);
  }

  WorkspaceOptions withDirectory(Path folder) {
    return new WorkspaceOptions(folder.toString(), config, team, backends);
  }

  /// Returns the options for a resume. A run always continues in its own folder. It keeps its
  /// config, team and backends unless these options name others.
  WorkspaceOptions over(WorkspaceOptions earlier) {
    return new WorkspaceOptions(
        earlier.directory,
        config != null ? config : earlier.config,
        Stream.of(team, earlier.team)
            .filter(name -> name != null && !name.isEmpty())
            .findFirst()
            .orElse(null),
        backends.isEmpty() ? earlier.backends : backends);
  }

  /// Reads the config and detects the project.
  ///
  /// @param trustsProject whether the user gave `--trust`
  public Workspace open(
      Environment environment,
      boolean trustsProject,
      ProcessRunner processes,
      Consumer<Diagnostic> warnings) {
    return Workspace.open(
            enter(environment, directory), config, team, trustsProject, processes, warnings)
        .withDefaultBackends(backends, warnings);
  }
}
