package dev.lok.worktree;

import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.process.Confinement;
import dev.lok.process.Environment;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Tries the sandbox on this machine. A confined shell writes one file inside its limits and one
/// beside them, both in a new temporary folder.
public final class SandboxCheck {
  private static final String SCRIPT = "echo >allowed; echo >../forbidden";
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private SandboxCheck() {}

  /// Returns why the sandbox does not work, or empty if it does. The text follows "because".
  public static Optional<String> problem(Environment environment, ProcessRunner processes)
      throws InterruptedException {
    Optional<String> obstacle = ProcessRunner.whyCannotConfine();
    if (obstacle.isPresent()) {
      return obstacle;
    }
    Path temporary = environment.directories().temporary();
    try {
      Path folder = Files.createTempDirectory(temporary, "lok-").toRealPath();
      try {
        Path inside = Files.createDirectory(folder.resolve("inside"));
        return problemIn(inside, processes.confinedBy(new Confinement(List.of(inside))));
      } finally {
        Folders.delete(folder);
      }
    } catch (IOException e) {
      return Optional.of("the trial in " + temporary + " failed: " + FileErrors.reason(e));
    }
  }

  static Optional<String> problemIn(Path inside, ProcessRunner confined)
      throws IOException, InterruptedException {
    // The shell fails if all is well, so only the files tell.
    var _ =
        confined.run(
            new ProcessSpec(
                Path.of("/bin/sh"), List.of("-c", SCRIPT), inside, Map.of(), "", TIMEOUT),
            OutputListener.NONE);
    if (Files.exists(inside.resolveSibling("forbidden"))) {
      return Optional.of("a confined program could write outside its folder");
    }
    return Files.exists(inside.resolve("allowed"))
        ? Optional.empty()
        : Optional.of("a confined program could not write in its own folder");
  }
}
