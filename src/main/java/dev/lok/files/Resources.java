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

/// Reads the files that come with lok. Their names are relative to the package `dev.lok`.
public final class Resources {
  /// The folder of the files that the build derives from the others. An IDE's build lacks it.
  public static final String GENERATED = "generated";

  /// A prompt's template is asked for once for each call, so each file is read only once.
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

  /// The names of the files in a folder, in order. A jar cannot be listed, so it holds an index.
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
    // A name may hold a user's words, which must not lead to another file.
    if (name.contains("..")) {
      return Optional.empty();
    }
    // The module looks only at the class path, where a class loader searches the whole JDK first.
    try (InputStream in = Resources.class.getModule().getResourceAsStream("dev/lok/" + name)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read lok's own file " + name, e);
    }
  }
}
