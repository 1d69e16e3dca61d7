package dev.lok.process;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Starts a second JVM like this one, which may outlive it.
public final class SiblingJvm {
  private SiblingJvm() {}

  /// Starts `mainClass` with this JVM's Java, class path and tuning. Its stdin and stdout are pipes
  /// to this process, its stderr joins its stdout, and it inherits no other open file.
  public static Process start(String mainClass, String argument) throws IOException {
    var words = new ArrayList<String>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // Other properties come from Java's option variables, which the new JVM reads too. They may
    // hold a proxy's password, which `ps` would show on a command line.
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> Stream.of("-X", "-Dslf4j.", "-Dlok.").anyMatch(option::startsWith))
        .forEach(words::add);
    words.addAll(
        List.of("--enable-native-access=ALL-UNNAMED", "-cp", classPath(), mainClass, argument));
    var builder = new ProcessBuilder(words).redirectErrorStream(true);
    builder.environment().keySet().removeIf(SiblingJvm::isMarker);
    return builder.start();
  }

  /// Whether a lok process would take a program with this variable for its own, and stop it.
  public static boolean isMarker(String variable) {
    return variable.startsWith("LOK_CHILD_");
  }

  /// Moves this process to a session of its own, where the terminal's signals do not reach it.
  public static void leaveSession() {
    Libc.call("setsid");
  }

  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
