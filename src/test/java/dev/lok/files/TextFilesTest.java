package dev.lok.files;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFilesTest {
  private final List<Diagnostic> warnings = new ArrayList<>();

  @TempDir Path folder;

  private String read(byte[] bytes) throws IOException {
    return TextFiles.read(Files.write(folder.resolve("f"), bytes), "f", 1, warnings::add);
  }

  @Test
  void utf16IsReadOnlyWithItsByteOrderMark() throws IOException {
    assertThat(read("café".getBytes(UTF_16))).isEqualTo("café");
    assertThatThrownBy(() -> read("cafe".getBytes(UTF_16LE))).hasMessageContaining("NUL bytes");
  }

  @Test
  void bytesThatAreNotUtf8AreReadAsWindows1252WithAWarning() throws IOException {
    assertThat(read(new byte[] {'5', (byte) 0x80})).isEqualTo("5€");
    assertThat(warnings).hasSize(1);
  }

  @Test
  void aFileThatCannotBeWrittenIsNamed() throws IOException {
    Path file = Files.createFile(folder.resolve("plain"));
    assertThatThrownBy(() -> SafeWrites.replace(file.resolve("inner"), "text"))
        .hasMessageContaining("plain");
  }
}
