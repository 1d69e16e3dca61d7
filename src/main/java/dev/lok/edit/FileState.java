package dev.lok.edit;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.files.FileErrors;
import dev.lok.files.SafeWrites;
import dev.lok.files.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;

/// What stands at one path. A link is never followed, and a folder counts as nothing.
sealed interface FileState {
  int MOST_MIB = 64;

  record Absent() implements FileState {}

  record Link(String target) implements FileState {}

  /// An ordinary file.
  ///
  /// @param mode as `rw-r--r--`, or for a new file [#DEFAULT_MODE] or [#DEFAULT_EXECUTABLE_MODE]
  @SuppressWarnings("ArrayRecordComponent") // States are compared with hasSameContent.
  record Regular(byte[] bytes, String mode) implements FileState {
    /// A new file's permissions come from the user's umask, which is known only once it is made.
    static final String DEFAULT_MODE = "";

    static final String DEFAULT_EXECUTABLE_MODE = "+x";

    boolean isExecutable() {
      return mode.equals(DEFAULT_EXECUTABLE_MODE) || mode.startsWith("x", 2);
    }

    boolean isReadOnly() {
      return mode.startsWith("-", 1);
    }

    Regular withExecutable(boolean isExecutable) {
      if (isExecutable == isExecutable()) {
        return this;
      }
      if (hasDefaultMode()) {
        return new Regular(bytes, isExecutable ? DEFAULT_EXECUTABLE_MODE : DEFAULT_MODE);
      }
      return new Regular(bytes, isExecutable ? executable(mode) : mode.replace('x', '-'));
    }

    private boolean hasDefaultMode() {
      return mode.equals(DEFAULT_MODE) || mode.equals(DEFAULT_EXECUTABLE_MODE);
    }

    private void writeTo(Path file) throws IOException {
      if (Files.isSymbolicLink(file)) {
        Files.delete(file);
      }
      if (!hasDefaultMode() && !Files.exists(file)) {
        // A private file must not be readable by others between the write and the chmod.
        SafeWrites.replace(file, new byte[0]);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
      }
      SafeWrites.replace(file, bytes);
      String actual = modeOf(file);
      String wanted = hasDefaultMode() ? (isExecutable() ? executable(actual) : actual) : mode;
      if (!wanted.equals(actual)) {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(wanted));
      }
    }

    /// Whoever may read the file may run it, as git has it.
    private static String executable(String mode) {
      return mode.replaceAll("(r.).", "$1x");
    }
  }

  static FileState read(Path file) {
    try {
      if (Files.isSymbolicLink(file)) {
        return new Link(Files.readSymbolicLink(file).toString());
      }
      if (!Files.isRegularFile(file)) {
        return new Absent();
      }
      if (Files.size(file) > (long) MOST_MIB * TextFiles.MIB) {
        throw Edit.refused(file + " is larger than " + MOST_MIB + " MiB");
      }
      return new Regular(Files.readAllBytes(file), modeOf(file));
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  default boolean exists() {
    return !(this instanceof Absent);
  }

  /// Whether the two are equal in all but their modes.
  default boolean hasSameContent(FileState other) {
    return (this instanceof Regular own && other instanceof Regular theirs)
        ? Arrays.equals(own.bytes, theirs.bytes)
        : equals(other);
  }

  default void write(Path file) {
    try {
      if (this instanceof Regular regular) {
        regular.writeTo(file);
        return;
      }
      if (Files.isSymbolicLink(file) || Files.isRegularFile(file, NOFOLLOW_LINKS)) {
        Files.delete(file);
      }
      if (this instanceof Link link) {
        Files.createDirectories(file.resolveSibling(""));
        Files.createSymbolicLink(file, Path.of(link.target));
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  private static String modeOf(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
