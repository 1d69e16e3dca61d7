package dev.lok.console;

import java.util.Map;

/// Lets lok's libraries log to stderr, for `--verbose`.
///
/// Without that flag they are silent. The launcher selects SLF4J's no-op provider, which starts
/// fastest, and `simplelogger.properties` turns the log off when the jar is run without the
/// launcher.
public final class LibraryLogging {
  private static final String SETTING = "org.slf4j.simpleLogger.";

  /// The libraries that may log, with their levels. These log paths and their own state.
  ///
  /// The MCP and ACP SDKs, Reactor and the schema validator are left out on purpose. They quote the
  /// messages and values that they handle, even in warnings, and those can hold a prompt or a key.
  private static final Map<String, String> LEVELS =
      Map.of(
          "org.sqlite", "debug",
          "org.eclipse.jgit", "debug",
          // This class would print several lines for each file time that JGit checks.
          "org.eclipse.jgit.internal.storage.file.FileSnapshot", "warn");

  private LibraryLogging() {}

  /// Turns the log on. SLF4J reads its settings once, so call this before any library is used.
  public static void enable() {
    // Settings meant for another Java program could turn on every logger, or log to stdout.
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith(SETTING))
        .forEach(System::clearProperty);
    System.setProperty("slf4j.provider", "org.slf4j.simple.SimpleServiceProvider");
    LEVELS.forEach((library, level) -> System.setProperty(SETTING + "log." + library, level));
  }
}
