package dev.lok.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporaryFilesTest {
  @Test
  void aWriteRemovesWhatADeadLokLeftInItsFolder(@TempDir Path folder) throws IOException {
    String alive = ".lok-" + ProcessHandle.current().pid();
    Path writing = Files.createFile(folder.resolve(alive + "-0123456789abcdef.tmp"));
    Path reused = Files.createFile(folder.resolve(alive + "-fedcba9876543210.tmp"));
    Files.setLastModifiedTime(reused, FileTime.fromMillis(0));
    Files.createFile(folder.resolve(".lok-99999999-0123456789abcdef.tmp"));
    Path users = Files.createFile(folder.resolve(".lok-notes.tmp"));

    SafeWrites.replace(folder.resolve("report.md"), "text");

    assertThat(Folders.list(folder))
        .containsExactlyInAnyOrder(writing, users, folder.resolve("report.md"));
  }
}
