package dev.lok.files;

import java.nio.file.Path;
import java.util.Map;

/// The directories where lok keeps its own files. The home directory comes from `$HOME`, which
/// Java's `user.home` ignores.
public record LokDirectories(
    Path home, Path configHome, Path state, Path data, Path cache, Path temporary) {
  public static LokDirectories of(Map<String, String> variables) {
    Path home = folder(variables, "HOME", Path.of(System.getProperty("user.home")));
    return new LokDirectories(
        home,
        folder(variables, "XDG_CONFIG_HOME", home.resolve(".config")),
        folder(variables, "XDG_STATE_HOME", home.resolve(".local/state")).resolve("lok"),
        folder(variables, "XDG_DATA_HOME", home.resolve(".local/share")).resolve("lok"),
        folder(variables, "XDG_CACHE_HOME", home.resolve(".cache")).resolve("lok"),
        folder(variables, "TMPDIR", Path.of("/tmp")));
  }

  /// Shortens a path for messages, by making it relative to `directory` or to `~`.
  public String display(Path path, Path directory) {
    if (path.startsWith(directory) && !path.equals(directory) && directory.getParent() != null) {
      return directory.relativize(path).toString();
    }
    return path.startsWith(home) && !path.equals(home)
        ? "~/" + home.relativize(path)
        : path.toString();
  }

  /// Expands a leading `~` as the shell would.
  public String expand(String path) {
    return path.equals("~") || path.startsWith("~/") ? home + path.substring(1) : path;
  }

  private static Path folder(Map<String, String> variables, String name, Path otherwise) {
    String value = variables.getOrDefault(name, "");
    return value.startsWith("/") ? Path.of(value) : otherwise;
  }
}
