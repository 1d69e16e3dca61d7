package dev.lok.process;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/// The C library's process calls.
///
/// `ProcessBuilder` cannot start a child in a session of its own, which is what lets lok find
/// orphans and keeps a child from prompting on the terminal. It also goes through a helper program,
/// which doubles the cost of a short step.
final class Libc {
  static final boolean MAC = System.getProperty("os.name").startsWith("Mac");

  private static final SymbolLookup LIBRARY = Linker.nativeLinker().defaultLookup();
  private static final Map<String, MemorySegment> FUNCTIONS = new ConcurrentHashMap<>();

  // Linking costs start-up time per signature, so all functions share one. On x86-64 and AArch64
  // six integers or pointers travel in registers, where a function ignores the spare ones.
  private static final MethodHandle CALL =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.of(
                  ValueLayout.JAVA_INT,
                  ValueLayout.JAVA_LONG,
                  ValueLayout.JAVA_LONG,
                  ValueLayout.JAVA_LONG,
                  ValueLayout.JAVA_LONG,
                  ValueLayout.JAVA_LONG,
                  ValueLayout.JAVA_LONG));

  private Libc() {}

  /// For reading and writing numbers. The segment's own methods generate classes at first use.
  static ByteBuffer view(MemorySegment memory) {
    return memory.asByteBuffer().order(ByteOrder.nativeOrder());
  }

  /// The address of a copy of the bytes, with a NUL after them.
  static long copy(Arena arena, byte[] bytes) {
    MemorySegment copy = arena.allocate(bytes.length + 1L);
    view(copy).put(bytes);
    return copy.address();
  }

  static boolean has(String function) {
    return FUNCTIONS.containsKey(function) || LIBRARY.find(function).isPresent();
  }

  /// Calls a function that takes up to six integers or addresses and is not variadic.
  static int call(String function, long... arguments) {
    MemorySegment address = FUNCTIONS.computeIfAbsent(function, LIBRARY::findOrThrow);
    long[] a = Arrays.copyOf(arguments, 6);
    try {
      return (int) CALL.invokeExact(address, a[0], a[1], a[2], a[3], a[4], a[5]);
    } catch (Throwable e) {
      throw new LinkageError("cannot call " + function, e);
    }
  }
}
