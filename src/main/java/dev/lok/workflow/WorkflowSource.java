package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.Resources;
import dev.lok.files.TextFiles;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Where a workflow's text is.
///
/// @param file null for a built-in one
public record WorkflowSource(String name, Origin origin, @Nullable Path file) {
  /// Who supplied the workflow.
  public enum Origin {
    PROJECT,
    USER,
    BUILT_IN,
    /// A path outside the project.
    FILE;

    public String label() {
      return MessageText.keyword(this).replace('_', '-');
    }
  }

  public SourceFile read(Environment environment, Consumer<Diagnostic> warnings) {
    return file == null
        ? new SourceFile(place(environment), Resources.text("workflows/" + name + ".toml"))
        : TextFiles.source(file, place(environment), warnings);
  }

  /// How messages name the file.
  public String place(Environment environment) {
    return file == null ? "built-in " + name + ".toml" : environment.display(file);
  }

  /// What two ways to reach one file have in common.
  String identity() {
    try {
      return file == null ? name : file.toRealPath().toString();
    } catch (IOException e) {
      return String.valueOf(file);
    }
  }
}
