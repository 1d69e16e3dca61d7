package dev.lok.material;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lok.files.FileErrors;
import dev.lok.files.TextFiles;
import dev.lok.git.FileDiff;
import dev.lok.git.Inventory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// The files of a folder that may be sent, with their text.
record Sources(SortedMap<String, String> texts, List<Gap> gaps) {
  private static final int MOST_MIB = 16;

  static Sources under(Path place, Inventory inventory) throws InterruptedException {
    var sources = new Sources(new TreeMap<>(), new ArrayList<>());
    inventory
        .ignored(place)
        .forEach(path -> sources.gaps.add(Gap.leftOut(path, Exclusions.IGNORED)));
    for (String path : inventory.files(place)) {
      try {
        sources
            .read(path, inventory.top().resolve(path))
            .ifPresent(reason -> sources.gaps.add(Gap.leftOut(path, reason)));
      } catch (IOException e) {
        sources.gaps.add(Gap.leftOut(path, FileErrors.reason(e)));
      }
    }
    return sources;
  }

  /// Every file, with its lines numbered.
  Material inParts() {
    var parts = new Parts();
    texts.forEach(
        (path, text) -> {
          String[] lines = text.stripTrailing().split("\r?\n", -1);
          Parts.split(
                  IntStream.range(0, lines.length)
                      .boxed()
                      .flatMap(i -> Parts.pieces(lines[i]).map(piece -> (i + 1) + "| " + piece))
                      .toList(),
                  line -> line)
              .forEach(
                  run ->
                      parts.add(path, "=== " + path + " ===\n" + String.join("\n", run) + "\n\n"));
        });
    return parts.finish(gaps);
  }

  /// Takes the file, or says why not.
  private Optional<String> read(String path, Path file) throws IOException {
    if (!Files.exists(file, NOFOLLOW_LINKS) && path.indexOf('\uFFFD') < 0) {
      return Optional.empty(); // Git still tracks it, but it has been deleted.
    } else if (Exclusions.isSecret(path)) {
      return Optional.of(Exclusions.SECRET);
    } else if (Exclusions.isGenerated(path)) {
      return Optional.of("generated, or someone else's code");
    } else if (!file.toRealPath().equals(file)) {
      return Optional.of("a symbolic link");
    } else if (!Files.isRegularFile(file)) {
      return Optional.of("another repository");
    } else if (Files.size(file) > MOST_MIB * TextFiles.MIB) {
      return Optional.of("larger than " + MOST_MIB + " MiB");
    }
    byte[] bytes = Files.readAllBytes(file);
    if (TextFiles.isBinary(bytes)) {
      return Optional.of(FileDiff.BINARY);
    }
    String text = TextFiles.decode(bytes, path, _ -> {}).replace('\0', '\uFFFD');
    if (Exclusions.holdsKey(text)) {
      return Optional.of(Exclusions.SECRET);
    }
    if (!text.isBlank()) {
      texts.put(path, text);
    }
    return Optional.empty();
  }
}
