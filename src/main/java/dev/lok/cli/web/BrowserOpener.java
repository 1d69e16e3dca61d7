package dev.lok.cli.web;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import dev.lok.process.ShellWords;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/// Opens an address in the browser that `BROWSER` names, or else in the desktop's own.
///
/// The browser is no child of a step, so it does not go through `ProcessRunner`, which would end it
/// together with lok.
record BrowserOpener(Environment environment, Consumer<Diagnostic> warnings) {
  /// The programs that open an address on WSL, on Linux and on macOS.
  private static final List<String> OPENERS = List.of("wslview", "xdg-open", "open");

  void open(String address) {
    Optional<String> browser =
        environment
            .variable("BROWSER")
            .or(
                () ->
                    OPENERS.stream()
                        .filter(name -> environment.findProgram(name).isPresent())
                        .findFirst());
    if (browser.isEmpty()) {
      warn("found no browser to open");
      return;
    }
    try {
      var _ =
          start(browser.get(), address)
              .onExit()
              .thenAccept(
                  ended -> {
                    if (ended.exitValue() != 0) {
                      warn("`" + browser.get() + "` failed with exit code " + ended.exitValue());
                    }
                  });
    } catch (IOException e) {
      warn("cannot start `" + browser.get() + "`: " + e.getMessage());
    }
  }

  /// A shell reads the variable, which may include flags. The browser ignores Ctrl-C, which the
  /// terminal would send to it as well as to lok.
  private Process start(String browser, String address) throws IOException {
    var builder =
        new ProcessBuilder(
            ShellWords.SH.toString(),
            "-c",
            "trap '' INT HUP; " + browser + " \"$1\" </dev/null",
            "sh",
            address);
    builder.environment().clear();
    builder.environment().putAll(environment.variables());
    return builder
        .directory(environment.directory().toFile())
        .redirectOutput(Redirect.DISCARD)
        .redirectError(Redirect.DISCARD)
        .start();
  }

  private void warn(String message) {
    warnings.accept(Diagnostic.warning(message).help("open the address yourself, or set BROWSER"));
  }
}
