package dev.lok.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// Two file operations that go straight to the C library on Linux.
///
/// A workspace or a set of skills needs them once for each of thousands of files, and Java's own
/// versions spend about as long in Java as in the kernel. Neither method reports an error. On a
/// failure, and on other systems, the caller uses Java's version, which does.
public final class LinuxFiles {
  private static final boolean IS_AVAILABLE = !Libc.MAC && Libc.has("statx");
  private static final int AT_FDCWD = -100;
  private static final int AT_SYMLINK_NOFOLLOW = 0x100;

  /// `O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC`.
  private static final int CREATE_NEW = 0x1 | 0x40 | 0x80 | 0x80000;

  /// The bits of `statx` for the type, mode, two times, inode and size.
  private static final int WANTED = 0x1 | 0x2 | 0x40 | 0x80 | 0x100 | 0x200;

  /// Each thread's buffer holds a C structure, then a path, then a file's content.
  private static final int PATH_START = 256;

  private static final int CONTENT_START = PATH_START + 4096;
  private static final int MOST_CONTENT = 64 * 1024;

  private static final ThreadLocal<Buffer> BUFFERS = ThreadLocal.withInitial(Buffer::allocate);

  private static final long NOW = -1;

  /// What `statx` says of a path. The times are in nanoseconds.
  public record Status(int mode, long size, long inode, long modified, long changed) {}

  private record Buffer(ByteBuffer bytes, long address) {
    static Buffer allocate() {
      MemorySegment memory = Arena.ofAuto().allocate(CONTENT_START + MOST_CONTENT, 16);
      return new Buffer(Libc.view(memory), memory.address());
    }

    /// Returns false for a path that is too long, or whose name Java could not decode.
    boolean putPath(String text) {
      byte[] name = text.getBytes(UTF_8);
      if (name.length >= CONTENT_START - PATH_START || text.indexOf('\uFFFD') >= 0) {
        return false;
      }
      bytes.put(PATH_START, name).put(PATH_START + name.length, (byte) 0);
      return true;
    }

    long nanosAt(int offset) {
      return bytes.getLong(offset) * 1_000_000_000L + bytes.getInt(offset + Long.BYTES);
    }
  }

  private LinuxFiles() {}

  /// Returns the status of the path itself, even if it is a link, or null.
  public static @Nullable Status status(String path) {
    if (!IS_AVAILABLE) {
      return null;
    }
    Buffer buffer = BUFFERS.get();
    ByteBuffer result = buffer.bytes;
    if (!buffer.putPath(path)
        || Libc.call(
                "statx",
                AT_FDCWD,
                buffer.address + PATH_START,
                AT_SYMLINK_NOFOLLOW,
                WANTED,
                buffer.address)
            != 0
        || (result.getInt(0) & WANTED) != WANTED) {
      return null;
    }
    return new Status(
        result.getChar(28),
        result.getLong(40),
        result.getLong(32),
        buffer.nanosAt(112),
        buffer.nanosAt(96));
  }

  /// Like the other `create`, for all of `content` and with the current time.
  public static boolean create(String path, byte[] content) {
    return create(path, content, 0, content.length, NOW);
  }

  /// Creates a small file with the usual permissions. Returns false, and leaves no file, if it
  /// cannot.
  ///
  /// @param modified the file's time in milliseconds, not before 1970
  public static boolean create(String path, byte[] content, int offset, int length, long modified) {
    if (!IS_AVAILABLE || length > MOST_CONTENT) {
      return false;
    }
    Buffer buffer = BUFFERS.get();
    int file =
        buffer.putPath(path)
            ? Libc.call("open", buffer.address + PATH_START, CREATE_NEW, 0x1B6)
            : -1;
    if (file < 0) {
      return false;
    }
    buffer.bytes.put(CONTENT_START, content, offset, length);
    // The two `timespec`s are the time of the last access and that of the last change.
    for (int start = 0; start <= 16; start += 16) {
      buffer
          .bytes
          .putLong(start, modified / 1000)
          .putLong(start + Long.BYTES, modified % 1000 * 1_000_000);
    }
    boolean isWritten =
        Libc.call("write", file, buffer.address + CONTENT_START, length) == length
            && (modified == NOW || Libc.call("futimens", file, buffer.address) == 0);
    if (Libc.call("close", file) == 0 && isWritten) {
      return true;
    }
    Libc.call("unlink", buffer.address + PATH_START);
    return false;
  }
}
