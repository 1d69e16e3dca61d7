package dev.lok.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/// Creates temporary files that only the user can read, and deletes them on close.
public final class TempFiles implements AutoCloseable {
  private final Path folder;
  private final List<Path> files = new ArrayList<>();

  public TempFiles(Path folder) {
    this.folder = folder;
  }

  public Path write(String suffix, String text) {
    return write(suffix, List.of(text));
  }

  /// Creates a file that holds the concatenated parts.
  public Path write(String suffix, List<String> parts) {
    // Files.createTempFile is avoided because SecureRandom starts slowly. CREATE_NEW makes the name
    // safe.
    Path file = folder.resolve("lok-" + SafeWrites.randomName() + suffix);
    try (var channel =
        Files.newByteChannel(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
      files.add(file);
      for (String part : parts) {
        for (String chunk : TextChunks.of(part)) {
          for (var bytes = ByteBuffer.wrap(chunk.getBytes(UTF_8)); bytes.hasRemaining(); ) {
            channel.write(bytes);
          }
        }
      }
      return file;
    } catch (IOException e) {
      throw Diagnostic.error(
              "cannot write a temporary file in " + folder + ": " + FileErrors.reason(e))
          .help("point TMPDIR at a folder that you can write to")
          .failure();
    }
  }

  @Override
  public void close() {
    for (Path file : files) {
      // A leftover temporary file is no reason to fail finished work.
      var _ = file.toFile().delete();
    }
  }
}
