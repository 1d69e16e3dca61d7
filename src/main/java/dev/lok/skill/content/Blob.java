package dev.lok.skill.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.Sha256;
import dev.lok.files.TextFiles;
import dev.lok.files.TreeEntry;
import dev.lok.process.LinuxFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;

/// One file's bytes and mode.
public final class Blob {
  /// The kind of file. A symlink's bytes are its target. Only an installed folder can contain one,
  /// if the user put it there.
  public enum Mode {
    FILE,
    EXECUTABLE,
    LINK
  }

  public static final int LONGEST_LINK = 4096;

  private final byte[] bytes;
  private final Mode mode;
  private final String hash;

  public Blob(byte[] bytes, Mode mode) {
    this.bytes = bytes;
    this.mode = mode;
    this.hash = (mode == Mode.LINK ? "link " : "") + Sha256.hex(bytes);
  }

  public static Blob of(String text) {
    return new Blob(text.getBytes(UTF_8), Mode.FILE);
  }

  public byte[] bytes() {
    return bytes;
  }

  public Mode mode() {
    return mode;
  }

  public String text() {
    return TextFiles.decode(bytes, "", _ -> {});
  }

  /// Whether the bytes could be a link that git checked out as text. git writes the target without
  /// a line break.
  public boolean couldBeLinkTarget() {
    return bytes.length > 0
        && bytes.length < LONGEST_LINK
        && IntStream.range(0, bytes.length).noneMatch(i -> bytes[i] == '\n' || bytes[i] == 0);
  }

  boolean hasBytesOf(Blob other) {
    return Arrays.equals(bytes, other.bytes);
  }

  Blob executable(boolean executable) {
    Mode wanted = executable ? Mode.EXECUTABLE : Mode.FILE;
    return wanted == mode ? this : new Blob(bytes, wanted);
  }

  public TreeEntry.File toItem() {
    return new TreeEntry.File(mode == Mode.EXECUTABLE, _ -> bytes);
  }

  String hash() {
    return hash;
  }

  /// Creates the file, and fails if it exists. On a case-insensitive disk, two paths of one skill
  /// may be the same file.
  void writeTo(Path file) throws IOException {
    if (mode == Mode.LINK) {
      Files.createSymbolicLink(file, Path.of(text()));
      return;
    }
    if (mode == Mode.FILE && LinuxFiles.create(file.toString(), bytes)) {
      return;
    }
    // The user's umask narrows these permissions, as it does for git.
    var permissions =
        PosixFilePermissions.fromString(mode == Mode.EXECUTABLE ? "rwxrwxrwx" : "rw-rw-rw-");
    try (var channel =
        Files.newByteChannel(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(permissions))) {
      for (var rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        channel.write(rest);
      }
    }
  }
}
