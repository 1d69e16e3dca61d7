package dev.lok.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Files embedded in the binary. Their names are relative to the package `dev.lok`.
///
/// The build makes them constants of the class `Embedded`, so that a start need not open the jar.
public final class Resources {
  /// The empty name gives all names, one to a line.
  private static final Function<String, @Nullable String> FILES = load();

  private Resources() {}

  public static List<String> names() {
    return text("").lines().toList();
  }

  public static boolean exists(String name) {
    return find(name).isPresent();
  }

  public static Optional<String> find(String name) {
    return Optional.ofNullable(FILES.apply(name));
  }

  public static String text(String name) {
    return requireNonNull(FILES.apply(name), name);
  }

  /// The names of the files in an embedded folder, in order.
  public static List<String> list(String folder) {
    return names().stream()
        .filter(name -> name.startsWith(folder + "/"))
        .map(name -> name.substring(folder.length() + 1))
        .toList();
  }

  @SuppressWarnings("unchecked")
  private static Function<String, @Nullable String> load() {
    try {
      return (Function<String, @Nullable String>)
          Class.forName("dev.lok.files.Embedded")
              .asSubclass(Function.class)
              .getDeclaredConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      return besideTheClasses()::get;
    }
  }

  /// For the build itself, and for an IDE.
  private static Map<String, String> besideTheClasses() {
    URL classes = Resources.class.getProtectionDomain().getCodeSource().getLocation();
    Path root = Path.of(URI.create(classes.toString())).resolve("dev/lok");
    try (Stream<Path> found = Files.walk(root)) {
      var files = new TreeMap<String, String>();
      for (Path file : found.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith(".class")) {
          files.put(root.relativize(file).toString(), Files.readString(file));
        }
      }
      files.put("", String.join("\n", files.keySet()));
      return files;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read lok's own files", e);
    }
  }
}
