package dev.lok.process;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;

/// Tells whether a standard stream (0 to 2) is a terminal, and how large that terminal is.
public final class Terminals {
  /// A terminal's size in character cells.
  public record Size(int rows, int columns) {}

  private Terminals() {}

  public static boolean isTerminal(int stream) {
    // On Linux, `/proc` answers most cases without the cost of loading Libc and linking a native
    // call.
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + stream)).toString();
      return target.startsWith("/dev/pts/")
          || (target.startsWith("/dev/")
              && !target.equals("/dev/null")
              && Libc.call("isatty", stream) == 1);
    } catch (IOException e) {
      return Libc.call("isatty", stream) == 1;
    }
  }

  public static Size size(int stream) {
    long request = Libc.MAC ? 0x40087468 : 0x5413; // TIOCGWINSZ
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment size = arena.allocate(ValueLayout.JAVA_SHORT, 4);
      int status = (int) Ioctl.CALL.invokeExact(stream, request, size);
      int rows = size.getAtIndex(ValueLayout.JAVA_SHORT, 0);
      int columns = size.getAtIndex(ValueLayout.JAVA_SHORT, 1);
      return status == 0 && rows > 0 && columns > 0 ? new Size(rows, columns) : new Size(24, 80);
    } catch (Throwable e) {
      throw new LinkageError("cannot call ioctl", e);
    }
  }

  /// `ioctl` is variadic, so it cannot share the signature in [Libc].
  private static final class Ioctl {
    static final MethodHandle CALL =
        Linker.nativeLinker()
            .downcallHandle(
                Linker.nativeLinker().defaultLookup().findOrThrow("ioctl"),
                FunctionDescriptor.of(
                    ValueLayout.JAVA_INT,
                    ValueLayout.JAVA_INT,
                    ValueLayout.JAVA_LONG,
                    ValueLayout.ADDRESS),
                Linker.Option.firstVariadicArg(2));
  }
}
