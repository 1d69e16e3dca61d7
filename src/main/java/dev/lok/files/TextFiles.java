package dev.lok.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.SourceFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/// Reads text files in UTF-8, UTF-16 or Windows-1252, the encodings that editors commonly save.
public final class TextFiles {
  public static final int MIB = 1 << 20;

  private TextFiles() {}

  /// Reads a config or workflow file, and converts its line endings to `\n`.
  public static SourceFile source(Path file, String name, Consumer<Diagnostic> warnings) {
    return new SourceFile(name, read(file, name, 16, warnings).replace("\r\n", "\n"));
  }

  public static String read(Path file, String name, int mostMib, Consumer<Diagnostic> warnings) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, name, mostMib, warnings);
    } catch (IOException e) {
      throw Diagnostic.error("cannot read " + name + ": " + FileErrors.reason(e))
          .help("check the path and its permissions")
          .usageError();
    }
  }

  public static String read(InputStream in, String name, int mostMib, Consumer<Diagnostic> warnings)
      throws IOException {
    byte[] bytes = in.readNBytes(mostMib * MIB + 1);
    if (bytes.length > mostMib * MIB) {
      throw Diagnostic.error(name + " is larger than the limit of " + mostMib + " MiB")
          .help("split it into smaller parts")
          .usageError();
    }
    String text = decode(bytes, name, warnings);
    if (text.indexOf('\0') >= 0) {
      throw Diagnostic.error(name + " is not text: it holds NUL bytes")
          .help("if it is UTF-16 or UTF-32, save it as UTF-8")
          .usageError();
    }
    return text;
  }

  /// Whether the bytes are not text in any encoding that [#decode] supports.
  public static boolean isBinary(byte[] bytes) {
    for (int i = Math.min(bytes.length, 8000) - 1; i >= 0; i--) {
      if (bytes[i] == 0) {
        return !isUtf16(bytes);
      }
    }
    return false;
  }

  public static String decode(byte[] bytes, String name, Consumer<Diagnostic> warnings) {
    if (isUtf16(bytes)) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    int start = startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0;
    int length = bytes.length - start;
    String lenient = new String(bytes, start, length, UTF_8);
    try {
      return lenient.indexOf('\uFFFD') < 0
          ? lenient
          : UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, length)).toString();
    } catch (CharacterCodingException e) {
      warnings.accept(
          Diagnostic.warning(name + " is not UTF-8, so it was read as Windows-1252")
              .help("save it as UTF-8"));
      return new String(bytes, start, length, Charset.forName("windows-1252"));
    }
  }

  private static boolean isUtf16(byte[] bytes) {
    return startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF);
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= bytes.length || (bytes[i] & 0xFF) != mark[i]) {
        return false;
      }
    }
    return true;
  }
}
