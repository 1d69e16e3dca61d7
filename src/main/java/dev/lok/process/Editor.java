package dev.lok.process;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/// Opens a file in the editor that `VISUAL` or `EDITOR` names.
public record Editor(Environment environment, ProcessRunner processes) {
  /// Opens the file and waits for the editor to exit. The editor gets the terminal only if
  /// `onTerminal` is true.
  public void open(Path file, boolean onTerminal) throws InterruptedException {
    String editor =
        environment
            .variable("VISUAL")
            .or(() -> environment.variable("EDITOR"))
            .orElse(onTerminal ? "vi" : "");
    if (editor.isEmpty()) {
      throw Diagnostic.error("there is no terminal, and EDITOR is not set")
          .help("open " + environment.display(file) + " yourself")
          .usageError();
    }
    // The editor runs through a shell because the variable may include flags, as git allows.
    List<String> words = List.of("-c", editor + " \"$1\"", "sh", file.toString());
    try {
      int code =
          onTerminal
              ? inForeground(words)
              : processes
                  .run(
                      new ProcessSpec(
                          ShellWords.SH,
                          words,
                          environment.directory(),
                          environment.variables(),
                          "",
                          Duration.ZERO),
                      OutputListener.NONE)
                  .exitCode();
      if (code != 0) {
        throw new IOException("exit code " + code);
      }
    } catch (IOException e) {
      throw Diagnostic.error("the editor `" + editor + "` failed: " + e.getMessage())
          .help("check VISUAL and EDITOR")
          .failure();
    }
  }

  private int inForeground(List<String> words) throws IOException, InterruptedException {
    var builder =
        new ProcessBuilder(
            Stream.concat(Stream.of(ShellWords.SH.toString()), words.stream()).toList());
    builder.environment().clear();
    builder.environment().putAll(environment.variables());
    return builder.directory(environment.directory().toFile()).inheritIO().start().waitFor();
  }
}
