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

/// What a file holds, judged by its bytes and its name.
///
/// git calls a file binary for one NUL byte or one line in `.gitattributes`. A change can bring
/// either with it, so git's word is not taken.
sealed interface Content {
  int MOST_BYTES = 16 * TextFiles.MIB;

  /// Text that a model can read.
  record Text(String text) implements Content {}

  /// An image or other data, with no source text in it.
  record Binary() implements Content {}

  /// It may hold source text, but lok cannot show that to a model.
  record Unreadable(String reason) implements Content {}

  /// The table in `binaries.toml`, which most reviews never need.
  final class Formats {
    private static final Json TABLE = TomlText.data("gather/binaries.toml");
    private static final Set<String> EXTENSIONS = Set.copyOf(TABLE.get("extensions").texts());
    private static final Pattern SIGNATURE =
        Pattern.compile(TABLE.get("signatures").texts().stream().collect(joining("|", "(?s)", "")));

    /// An image from its first byte to its last, which is one even with no extension.
    private static final Pattern WHOLE_IMAGE =
        Pattern.compile("(?s)" + String.join("|", TABLE.get("whole_images").texts()));

    /// Random bytes almost never hold a whole line of this length.
    private static final Pattern LINE_OF_TEXT = Pattern.compile("(?:\\A|\n)[\t -~]{12,}+\r?\n");

    /// Nor do they hold so many printable characters in a row.
    private static final Pattern RUN_OF_TEXT = Pattern.compile("[ -~]{24}");

    private Formats() {}
  }

  static Content of(String path, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return of(path, in.readNBytes(MOST_BYTES + 1));
    }
  }

  /// More than [#MOST_BYTES] bytes stand for the start of a file that is too large.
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

  /// Without its NUL bytes, text in UTF-16 or UTF-32 has lines too.
  private static boolean holdsLines(String raw) {
    return Formats.LINE_OF_TEXT.matcher(raw.replace("\0", "")).find();
  }
}
