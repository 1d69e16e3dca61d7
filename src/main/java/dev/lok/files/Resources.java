package dev.lok.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;

/// Reads the resource files that ship with lok. Names are relative to the package `dev.lok`.
public final class Resources {
  /// The folder of resources that the build generates. It is missing from an IDE's build.
  public static final String GENERATED = "generated";

  /// Caches each file, because a prompt's template is requested for every call.
  private static final ConcurrentMap<String, Optional<String>> TEXTS = new ConcurrentHashMap<>();

  private Resources() {}

  public static boolean exists(String name) {
    return find(name).isPresent();
  }

  public static Optional<String> find(String name) {
    return TEXTS.computeIfAbsent(name, Resources::read);
  }

  public static Optional<String> generated(String name) {
    return find(GENERATED + "/" + name);
  }

  public static String text(String name) {
    return find(name).orElseThrow(() -> new IllegalStateException("lok has no resource " + name));
  }

  /// Returns the sorted file names in a folder. A jar cannot be listed, so the build adds an index.
  public static List<String> list(String folder) {
    return generated(folder + ".index")
        .map(index -> index.lines().toList())
        .orElseGet(() -> listOnDisk(folder));
  }

  private static List<String> listOnDisk(String folder) {
    URL location = requireNonNull(Resources.class.getResource("/dev/lok/" + folder), folder);
    return Folders.list(Path.of(URI.create(location.toString()))).stream()
        .map(file -> String.valueOf(file.getFileName()))
        .sorted()
        .toList();
  }

  private static Optional<String> read(String name) {
    // A name may contain user input, which must not lead to another file.
    if (name.contains("..")) {
      return Optional.empty();
    }
    // Ask the module, which looks only at the class path. A class loader would search the whole JDK
    // first.
    try (InputStream in = Resources.class.getModule().getResourceAsStream("dev/lok/" + name)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read lok's own file " + name, e);
    }
  }
}
