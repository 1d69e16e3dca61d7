package dev.lok.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/// Makes a test's folder in a place that the sandbox protects, which `/tmp` is not. That is
/// `target`, or the home folder if the checkout itself lies in a temporary folder.
public final class OutsideTemporaryFolders implements TempDirFactory {
  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension)
      throws IOException {
    Path target = Path.of("target").toRealPath();
    boolean isTemporary =
        Stream.of("/tmp", "/var/tmp", "/dev", "/private/tmp", "/private/var")
            .anyMatch(target::startsWith);
    return Files.createTempDirectory(
        isTemporary ? Path.of(System.getProperty("user.home")) : target, "lok-test-");
  }
}
