package dev.lok.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/// Files embedded in the binary.
public final class Resources {
  private Resources() {}

  public static boolean exists(String name) {
    return Resources.class.getResource("/dev/lok/" + name) != null;
  }

  /// The names of the files in an embedded folder, in order.
  public static List<String> list(String folder) {
    String prefix = "dev/lok/" + folder + "/";
    try {
      Path code =
          Path.of(Resources.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(code)) {
        try (Stream<Path> files = Files.list(code.resolve(prefix))) {
          return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
        }
      }
      try (var jar = new ZipFile(code.toFile())) {
        return jar.stream()
            .map(ZipEntry::getName)
            .filter(name -> name.startsWith(prefix) && !name.endsWith("/"))
            .map(name -> name.substring(prefix.length()))
            .sorted()
            .toList();
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot read lok's own files", e);
    }
  }

  /// `name` is relative to the package `dev.lok`.
  public static String text(String name) {
    try (InputStream in = Resources.class.getResourceAsStream("/dev/lok/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
