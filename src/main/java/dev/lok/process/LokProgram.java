package dev.lok.process;

import dev.lok.files.Folders;
import java.nio.file.Path;

/// Finds lok's own program, for settings that other programs read.
public final class LokProgram {
  private LokProgram() {}

  /// Returns an absolute path, because the other program may have a different PATH. A link on the
  /// PATH is preferred, because it still works after an upgrade.
  public static Path lastingPath(Environment environment) {
    // The self-contained lok runs from an unpacked jar, so its header names the program.
    String jar = System.getProperty("java.class.path").split(":", 2)[0];
    Path own = Path.of(System.getProperty("lok.program", jar)).toAbsolutePath();
    return environment
        .findProgram("lok")
        .filter(found -> Folders.resolved(found).equals(Folders.resolved(own)))
        .orElse(own.normalize());
  }
}
