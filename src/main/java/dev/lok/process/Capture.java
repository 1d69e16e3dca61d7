package dev.lok.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.files.TextChunks;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/// Collects one output stream of a child process as text. It decodes as bytes arrive, so it never
/// holds them all.
final class Capture {
  private final List<String> chunks = new ArrayList<>();
  private final ByteArrayOutputStream undecoded = new ByteArrayOutputStream();

  synchronized void add(byte[] bytes) {
    undecoded.writeBytes(bytes);
    if (undecoded.size() >= TextChunks.SIZE) {
      byte[] all = undecoded.toByteArray();
      int end = startOfLastCharacter(all);
      chunks.add(new String(all, 0, end, UTF_8));
      undecoded.reset();
      undecoded.write(all, end, all.length - end);
    }
  }

  /// Returns the text collected so far, and clears it.
  synchronized String take() {
    chunks.add(undecoded.toString(UTF_8));
    String text = TextChunks.join(chunks);
    chunks.clear();
    undecoded.reset();
    return text;
  }

  /// Finds the start of the last UTF-8 character, which may still be incomplete. A character has at
  /// most four bytes.
  private static int startOfLastCharacter(byte[] bytes) {
    for (int at = bytes.length - 1; at >= bytes.length - 4; at--) {
      if ((bytes[at] & 0xC0) != 0x80) {
        return at;
      }
    }
    return bytes.length;
  }
}
