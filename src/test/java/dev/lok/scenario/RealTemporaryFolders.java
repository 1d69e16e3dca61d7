package dev.lok.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/// Makes each `@TempDir`, as `junit-platform.properties` asks. The path has no link in it, like a
/// working directory. On macOS, the system's temporary folder lies below the link `/var`.
public final class RealTemporaryFolders implements TempDirFactory {
  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension)
      throws IOException {
    return Files.createTempDirectory("junit-").toRealPath();
  }
}
