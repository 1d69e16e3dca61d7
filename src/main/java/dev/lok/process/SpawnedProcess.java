package dev.lok.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A child process that leads a new session, together with lok's ends of its pipes.
record SpawnedProcess(int pid, int stdin, int stdout, int stderr) {
  private static final int O_CLOEXEC = 0x80000;
  private static final int SETSIGMASK = 0x08;
  private static final int SETSID = Libc.MAC ? 0x400 : 0x80;
  private static final int CLOEXEC_DEFAULT = Libc.MAC ? 0x4000 : 0;
  private static final boolean HAS_CLOSEFROM = Libc.has("posix_spawn_file_actions_addclosefrom_np");

  /// A buffer size that exceeds the opaque structures of any C library.
  private static final int OPAQUE_BYTES = 512;

  private static final long ATTRIBUTES = attributes();

  /// Starts the program.
  ///
  /// @param marker one more variable, as `NAME=value`
  static SpawnedProcess of(ProcessSpec command, String marker, @Nullable Confinement confinement)
      throws IOException {
    var words = new ArrayList<>(command.arguments());
    words.addFirst(command.program().toString());
    if (confinement != null && Libc.MAC) {
      words.addAll(0, SandboxExec.prefix(confinement.writable()));
    }
    var variables = new ArrayList<>(List.of(marker));
    command.variables().forEach((name, value) -> variables.add(name + "=" + value));

    try (Arena arena = Arena.ofConfined()) {
      MemorySegment argv = strings(arena, words);
      MemorySegment envp = strings(arena, variables);
      int[] ends = pipes(arena);
      long actions = arena.allocate(OPAQUE_BYTES, 16).address();

      Libc.call("posix_spawn_file_actions_init", actions);
      Libc.call("posix_spawn_file_actions_adddup2", actions, ends[0], 0);
      Libc.call("posix_spawn_file_actions_adddup2", actions, ends[3], 1);
      Libc.call("posix_spawn_file_actions_adddup2", actions, ends[5], 2);
      if (HAS_CLOSEFROM) {
        Libc.call("posix_spawn_file_actions_addclosefrom_np", actions, 3);
      }
      long directory = Libc.copy(arena, command.directory().toString().getBytes(UTF_8));
      Libc.call("posix_spawn_file_actions_addchdir_np", actions, directory);

      MemorySegment pid = arena.allocate(ValueLayout.JAVA_INT);
      long program = Libc.view(argv).getLong();
      long[] arguments = {
        pid.address(), program, actions, ATTRIBUTES, argv.address(), envp.address()
      };
      try {
        spawn(arguments, confinement);
      } catch (IOException e) {
        close(ends[1], ends[2], ends[4]);
        throw e;
      } finally {
        Libc.call("posix_spawn_file_actions_destroy", actions);
        close(ends[0], ends[3], ends[5]);
      }
      return new SpawnedProcess(Libc.view(pid).getInt(), ends[1], ends[2], ends[4]);
    }
  }

  private static void spawn(long[] arguments, @Nullable Confinement confinement)
      throws IOException {
    int error =
        confinement == null || Libc.MAC
            ? Libc.call("posix_spawn", arguments)
            : Landlock.confined(confinement.writable(), () -> Libc.call("posix_spawn", arguments));
    if (error != 0) {
      throw new StartException(error);
    }
  }

  static void close(int... descriptors) {
    for (int descriptor : descriptors) {
      Libc.call("close", descriptor);
    }
  }

  private static long attributes() {
    long attributes = Arena.global().allocate(OPAQUE_BYTES, 16).address();
    Libc.call("posix_spawnattr_init", attributes);
    // Clear the signal mask. The JVM blocks some signals in its threads, and a child would inherit
    // that.
    Libc.call(
        "posix_spawnattr_setsigmask",
        attributes,
        Arena.global().allocate(OPAQUE_BYTES, 16).address());
    Libc.call("posix_spawnattr_setflags", attributes, SETSID | SETSIGMASK | CLOEXEC_DEFAULT);
    return attributes;
  }

  /// Creates three pipes, and returns the read end and the write end of each.
  private static int[] pipes(Arena arena) throws IOException {
    MemorySegment memory = arena.allocate(ValueLayout.JAVA_INT, 2);
    ByteBuffer made = Libc.view(memory);
    long pair = memory.address();
    int[] ends = new int[6];
    for (int next = 0; next < ends.length; next += 2) {
      if ((Libc.MAC ? Libc.call("pipe", pair) : Libc.call("pipe2", pair, O_CLOEXEC)) != 0) {
        close(Arrays.copyOf(ends, next));
        throw new IOException("too many open files");
      }
      ends[next] = made.getInt(0);
      ends[next + 1] = made.getInt(Integer.BYTES);
    }
    return ends;
  }

  /// Returns a null-terminated array of pointers, with the strings behind it in the same block.
  private static MemorySegment strings(Arena arena, List<String> strings) throws IOException {
    var encoded = new ArrayList<byte[]>(strings.size());
    int start = Long.BYTES * (strings.size() + 1);
    long size = start;
    for (String string : strings) {
      if (string.indexOf('\0') >= 0) {
        throw new IOException("an argument or variable holds a NUL character");
      }
      encoded.add(string.getBytes(UTF_8));
      size += encoded.getLast().length + 1;
    }
    MemorySegment block = arena.allocate(size, Long.BYTES);
    ByteBuffer view = Libc.view(block);
    for (byte[] bytes : encoded) {
      view.putLong(block.address() + start).put(start, bytes);
      start += bytes.length + 1;
    }
    return block;
  }
}
