package dev.lok.web.page;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ShellWords;
import dev.lok.project.Project;
import dev.lok.run.RunService;
import dev.lok.run.WorkspaceOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// What `lok ui` was started with. Every request works in this folder and with these flags.
///
/// @param trustsProject whether the user gave `--trust`
/// @param profile the profile of `--profile`
/// @param runs makes a service whose warnings go to the given consumer
public record WebContext(
    Environment environment,
    ProcessRunner processes,
    WorkspaceOptions options,
    boolean trustsProject,
    @Nullable String profile,
    Function<Consumer<Diagnostic>, RunService> runs) {

  public Path projectRoot() {
    return Project.rootOf(environment.directory());
  }

  /// Returns the line that a person would type to run these words of lok with the same settings.
  public String command(List<String> words) {
    return "lok " + ShellWords.line(withFlags(words));
  }

  /// Puts the flags that `lok ui` was started with before the words of a command.
  List<String> withFlags(List<String> words) {
    var line = new ArrayList<String>();
    if (options.config() != null) {
      line.addAll(List.of("--config", options.config().toString()));
    }
    if (options.team() != null) {
      line.addAll(List.of("--team", options.team()));
    }
    if (profile != null) {
      line.addAll(List.of("--profile", profile));
    }
    if (trustsProject) {
      line.add("--trust");
    }
    line.addAll(words);
    return line;
  }
}
