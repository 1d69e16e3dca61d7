package dev.lok.scenario;

import dev.lok.process.ShellWords;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// Runs a class of the test's class path in a new JVM, for code that changes the whole process. The
/// new JVM gets the coverage agent if the test has one.
public final class ChildJvm {
  private ChildJvm() {}

  public static Ending run(Scenario lok, Class<?> main, String... arguments) {
    var words = new ArrayList<String>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(argument -> argument.startsWith("-javaagent:") && argument.contains("jacoco"))
        .forEach(words::add);
    words.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "--enable-native-access=ALL-UNNAMED",
            "--class-path",
            System.getProperty("java.class.path"),
            main.getName()));
    words.addAll(List.of(arguments));
    return lok.env("LC_ALL", "C.UTF-8").sh(ShellWords.line(words));
  }
}
