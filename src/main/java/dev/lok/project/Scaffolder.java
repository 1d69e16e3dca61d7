package dev.lok.project;

import static java.util.stream.Collectors.joining;

import dev.lok.config.trust.TrustRequirement;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Resources;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.workflow.WorkflowSource;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;

/// Writes starter files for the user to edit. It never replaces an existing file.
public final class Scaffolder {
  private static final String EXAMPLE_DEFAULTS =
      "# [defaults]\n# backends = [\"claude\", \"codex\"]";

  private Scaffolder() {}

  /// Returns the place for a new `lok.toml`. Throws a usage error if there is one already.
  public static Path newConfigFile(Environment environment) {
    Path file = environment.directory().resolve("lok.toml");
    requireFree(file, environment);
    return file;
  }

  /// Writes a `lok.toml` in which everything is a comment, except the default backends if any are
  /// given.
  public static void config(Path file, List<String> backends, Environment environment) {
    String text = Resources.text("project/lok.toml");
    if (!backends.isEmpty()) {
      String names =
          backends.stream().map(name -> JsonText.compact(Json.of(name))).collect(joining(", "));
      text = text.replace(EXAMPLE_DEFAULTS, "[defaults]\nbackends = [" + names + "]");
    }
    create(file, text, environment);
  }

  /// Copies a built-in workflow into the project, and trusts the copy.
  public static Path eject(Workspace workspace, String name) {
    Environment environment = workspace.environment();
    WorkflowSource builtIn =
        workspace.catalog().named(name).stream()
            .filter(source -> source.origin() == WorkflowSource.Origin.BUILT_IN)
            .findFirst()
            .orElseThrow(
                () ->
                    Diagnostic.error("there is no built-in workflow `" + name + "`")
                        .help(
                            TypoSuggester.help(
                                name,
                                Resources.list("workflows").stream()
                                    .map(file -> file.replace(".toml", ""))
                                    .toList()))
                        .usageError());
    SourceFile text = builtIn.read(environment, _ -> {});
    Path file = workspace.project().root().resolve(".lok/workflows/" + name + ".toml");
    create(file, text.text(), environment);
    new Trust(workspace).approve(List.of(TrustRequirement.ofWorkflow(name, text)));
    return file;
  }

  private static void create(Path file, String text, Environment environment) {
    requireFree(file, environment);
    SafeWrites.replace(file, text);
  }

  private static void requireFree(Path file, Environment environment) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw Diagnostic.error(environment.display(file) + " already exists")
          .help("edit it, or rename it and run this command again")
          .usageError();
    }
  }
}
