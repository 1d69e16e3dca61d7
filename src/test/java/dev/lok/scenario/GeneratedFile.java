package dev.lok.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.SafeWrites;
import java.nio.file.Path;

/// Keeps a committed file, such as a page of the reference, equal to what the code generates.
public final class GeneratedFile {
  private GeneratedFile() {}

  /// Fails if the file holds other text. With `-Dregenerate`, the file is written first.
  public static void assertIsCurrent(String file, String text) {
    if (System.getProperty("regenerate") != null) {
      SafeWrites.replace(Path.of(file), text);
    }
    assertThat(Path.of(file))
        .as("%s is stale; run `mvn test -Dregenerate -Dtest='*ReferenceTest'`", file)
        .hasContent(text);
  }
}
