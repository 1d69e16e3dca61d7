package dev.lok.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Confines a program's writes with macOS's `sandbox-exec`. This is untried on a Mac.
final class SandboxExec {
  private static final Path PROGRAM = Path.of("/usr/bin/sandbox-exec");
  private static final String NO_WRITES = "(version 1)(allow default)(deny file-write*)";

  private SandboxExec() {}

  /// Why this machine cannot use `sandbox-exec`, or empty if it can.
  static Optional<String> obstacle() {
    return Trial.OBSTACLE;
  }

  /// Holds the result of one trial, so that it is made only at first use.
  private static final class Trial {
    static final Optional<String> OBSTACLE = obstacleOf(PROGRAM);
  }

  /// Runs `program` with a profile that forbids writes. Sandboxes of macOS do not nest, so this
  /// fails when lok itself runs in one, such as an agent's.
  static Optional<String> obstacleOf(Path program) {
    if (!Files.isExecutable(program)) {
      return Optional.of("it has no " + program);
    }
    try {
      Process trial =
          new ProcessBuilder(program.toString(), "-p", NO_WRITES, "--", "/usr/bin/true")
              .redirectErrorStream(true)
              .start();
      String said = new String(trial.getInputStream().readAllBytes(), UTF_8).strip();
      return trial.onExit().join().exitValue() == 0
          ? Optional.empty()
          : Optional.of("`sandbox-exec` fails, as it does inside another sandbox (" + said + ")");
    } catch (IOException e) {
      return Optional.of("`sandbox-exec` does not start (" + e.getMessage() + ")");
    }
  }

  /// Returns the words that go before a command. The paths are passed as parameters, so no
  /// character of a path can become part of the profile. macOS compares real paths, so a path that
  /// leads through a link, such as `/tmp`, allows nothing.
  static List<String> prefix(List<Path> writable) {
    var words = new ArrayList<>(List.of(PROGRAM.toString()));
    var profile = new StringBuilder(NO_WRITES);
    for (int i = 0; i < writable.size(); i++) {
      words.addAll(List.of("-D", "WRITABLE_" + i + "=" + writable.get(i)));
      profile.append("(allow file-write* (subpath (param \"WRITABLE_").append(i).append("\")))");
    }
    words.addAll(List.of("-p", profile.toString(), "--"));
    return words;
  }
}
