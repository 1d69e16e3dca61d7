package dev.lok.edit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.SafeWrites;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/// A project that answers are applied to. In its texts, `¶` is a line break and `'` a double quote.
record ProjectFolder(Path root, Path directory) {
  static ProjectFolder at(Path root) {
    return new ProjectFolder(root, root);
  }

  static String text(String written) {
    return written.replace('¶', '\n').replace('\'', '"');
  }

  ProjectFolder in(String folder) {
    return new ProjectFolder(root, root.resolve(folder));
  }

  ProjectFolder file(String path, String content) {
    SafeWrites.replace(root.resolve(path), text(content));
    return this;
  }

  /// The files after the edits, each as `path=text`, joined by ` | `.
  String after(String answer) {
    ChangeSet.of(text(answer), new EditRoot(root, directory)).writeTo(root);
    var listing = new StringBuilder();
    files().forEach((path, content) -> listing.append(" | ").append(path + "=" + content));
    return listing.toString().replaceFirst(" \\| ", "").replace('\n', '¶').replace('"', '\'');
  }

  void refuses(String answer, String reason) {
    Map<String, String> before = files();
    assertThatThrownBy(() -> after(answer))
        .isInstanceOf(DiagnosticException.class)
        .hasMessageContaining(text(reason));
    assertThat(files()).isEqualTo(before);
  }

  Map<String, String> files() {
    var files = new TreeMap<String, String>();
    try (Stream<Path> all = Files.walk(root)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(root.relativize(file).toString(), Files.readString(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }
}
