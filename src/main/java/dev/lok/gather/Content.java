package dev.lok.gather;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/// Classifies a file as text, binary or unreadable, by its bytes and its name.
///
/// git's own verdict is not used. git calls a file binary because of one NUL byte or one line in
/// `.gitattributes`, and the change under review could add either.
sealed interface Content {
  int MOST_BYTES = 16 * TextFiles.MIB;

  /// Text that a model can read.
  record Text(String text) implements Content {}

  /// An image or other data that contains no source text.
  record Binary() implements Content {}

  /// A file that may contain source text, but that lok cannot show to a model.
  record Unreadable(String reason) implements Content {}

  /// The table from `binaries.toml`. It is loaded at first use, because most reviews never need it.
  final class Formats {
    private static final Json TABLE = TomlText.data("gather/binaries.toml");
    private static final Set<String> EXTENSIONS = Set.copyOf(TABLE.get("extensions").texts());
    private static final Pattern SIGNATURE =
        Pattern.compile(TABLE.get("signatures").texts().stream().collect(joining("|", "(?s)", "")));

    /// Matches a complete image, which is recognised even without an extension.
    private static final Pattern WHOLE_IMAGE =
        Pattern.compile("(?s)" + String.join("|", TABLE.get("whole_images").texts()));

    /// Matches a line of text. Random bytes almost never contain one this long.
    private static final Pattern LINE_OF_TEXT = Pattern.compile("(?:\\A|\n)[\t -~]{12,}+\r?\n");

    /// Matches a run of printable characters that is too long to occur in random bytes.
    private static final Pattern RUN_OF_TEXT = Pattern.compile("[ -~]{24}");

    private Formats() {}
  }

  static Content of(String path, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return of(path, in.readNBytes(MOST_BYTES + 1));
    }
  }

  /// Classifies the bytes. More than [#MOST_BYTES] of them means that the file is too large and was
  /// truncated.
  static Content of(String path, byte[] bytes) {
    Optional<String> plain = TextDecoder.plainUtf8(bytes);
    if (plain.isPresent() && bytes.length <= MOST_BYTES) {
      return new Text(plain.get());
    }
    String raw = new String(bytes, ISO_8859_1);
    if (hasBinaryName(path)) {
      return Formats.SIGNATURE.matcher(raw).lookingAt() || !holdsLines(raw)
          ? new Binary()
          : new Unreadable("it is named like a binary file, but holds text");
    } else if (!path.matches("(?s).*\\.[^/]*") && Formats.WHOLE_IMAGE.matcher(raw).matches()) {
      return new Binary();
    } else if (bytes.length > MOST_BYTES) {
      return new Unreadable("larger than " + MOST_BYTES / TextFiles.MIB + " MiB");
    }
    Optional<String> text = TextDecoder.decode(bytes);
    if (text.isPresent()) {
      return new Text(text.get());
    }
    return TechStack.isCodePath(path)
            || raw.startsWith("#!")
            || holdsLines(raw)
            || Formats.RUN_OF_TEXT.matcher(raw).find()
            || TextDecoder.isEbcdic(raw)
        ? new Unreadable("it may be source text, but is in no encoding that lok reads")
        : new Binary();
  }

  static boolean hasBinaryName(String path) {
    int dot = path.lastIndexOf('.');
    return dot >= 0
        && Formats.EXTENSIONS.contains(path.substring(dot + 1).toLowerCase(Locale.ROOT));
  }

  /// Whether there is a line of text. NUL bytes are removed first, so that UTF-16 and UTF-32 match
  /// too.
  private static boolean holdsLines(String raw) {
    return Formats.LINE_OF_TEXT.matcher(raw.replace("\0", "")).find();
  }
}
