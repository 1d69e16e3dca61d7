package dev.lok.project;

import dev.lok.config.trust.TrustRequirement;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.Resources;
import dev.lok.files.SafeWrites;
import dev.lok.process.Environment;
import dev.lok.workflow.WorkflowSource;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;

/// Writes starter files for the user to edit. It never replaces an existing file.
public final class Scaffolder {
  private Scaffolder() {}

  /// Writes a `lok.toml` in which everything is a comment, so there is nothing in it to trust.
  public static Path config(Environment environment) {
    Path file = environment.directory().resolve("lok.toml");
    create(file, Resources.text("project/lok.toml"), environment);
    return file;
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
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw Diagnostic.error(environment.display(file) + " already exists")
          .help("edit it, or rename it and run this command again")
          .usageError();
    }
    SafeWrites.replace(file, text);
  }
}
