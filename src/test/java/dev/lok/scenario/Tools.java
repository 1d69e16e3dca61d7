package dev.lok.scenario;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.lok.process.Environment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.condition.OS;

/// The only programs of the machine that a [Scenario] sees.
final class Tools {
  private static final String NAMES =
      """
      awk basename bash cat chmod cmp cp cut date dd diff dirname env find git grep gzip head ln
      ls mkdir mkfifo mv nice paste ps readlink rm rmdir sed seq setsid sh sha256sum sleep sort sync
      tail tar touch tr uname uniq wc xargs yes
      """;

  /// Scripts that give macOS three things that many fixtures use. lok itself uses none of them.
  private static final Map<String, String> FOR_MAC =
      Map.of(
          "sed",
          "[ \"$1\" != -i ] || { shift; set -- -i '' \"$@\"; }; exec /usr/bin/sed \"$@\"",
          "setsid",
          "exec /usr/bin/perl -MPOSIX -e 'setsid; exec @ARGV' -- \"$@\"",
          "sha256sum",
          "exec /usr/bin/shasum -a 256 \"$@\"");

  private Tools() {}

  /// Fills the folder, and returns it. Each entry is renamed into place, because the tests of other
  /// JVMs may be using the folder.
  static Path linkInto(Path folder) {
    try {
      Files.createDirectories(folder);
      Path draft = folder.resolve(".draft-" + ProcessHandle.current().pid());
      var machine = new Environment(folder, System.getenv(), Clock.systemUTC());
      for (String name : NAMES.strip().split("\\s+", -1)) {
        Optional<Path> program = machine.findProgram(name);
        if (OS.MAC.isCurrentOs() && FOR_MAC.containsKey(name)) {
          Files.writeString(draft, "#!/bin/sh\n" + FOR_MAC.get(name) + "\n");
          Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rwxr-xr-x"));
        } else if (program.isPresent()) {
          Files.createSymbolicLink(draft, program.get());
        } else {
          continue;
        }
        Files.move(draft, folder.resolve(name), ATOMIC_MOVE);
      }
      Files.createSymbolicLink(draft, folder.resolveSibling("lok"));
      Files.move(draft, folder.resolve("lok"), ATOMIC_MOVE);
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
