package dev.lok.json;

import dev.lok.files.TextChunks;
import java.io.Writer;
import java.util.function.Consumer;

/// Passes written text to a consumer in chunks, none of which ends inside a surrogate pair.
final class ChunkWriter extends Writer {
  private final Consumer<String> sink;
  private final StringBuilder pending = new StringBuilder();

  ChunkWriter(Consumer<String> sink) {
    this.sink = sink;
  }

  @Override
  public void write(char[] text, int offset, int length) {
    pending.append(text, offset, length);
    if (pending.length() >= TextChunks.SIZE
        && !Character.isHighSurrogate(pending.charAt(pending.length() - 1))) {
      flush();
    }
  }

  @Override
  public void flush() {
    if (!pending.isEmpty()) {
      sink.accept(pending.toString());
      pending.setLength(0);
    }
  }

  @Override
  public void close() {
    flush();
  }
}
