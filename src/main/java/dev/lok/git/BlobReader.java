package dev.lok.git;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lok.files.TextFiles;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessResult;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/// Reads files from a repository's objects as raw bytes, ignoring git attributes and encodings.
///
/// @param mostBytes the size limit. A longer blob is truncated to this many bytes plus one.
public record BlobReader(GitCheckout tree, int mostBytes) {
  /// The approximate output of one git process, chosen to stay well below lok's output limit.
  private static final int BATCH_BYTES = 16 * TextFiles.MIB;

  /// Reads one blob. `name` is an object id or `REVISION:PATH`.
  public Optional<byte[]> read(String name) throws InterruptedException {
    return output(List.of("cat-file", "blob", name), "", mostBytes + 1);
  }

  /// Passes each blob and its id to `reader`. Blobs that git cannot read are skipped.
  public void readAll(Collection<String> ids, BiConsumer<String, byte[]> reader)
      throws InterruptedException {
    if (ids.isEmpty()) {
      return;
    }
    ProcessResult sizes =
        tree.git().local(tree.top(), List.of("cat-file", "--batch-check"), lines(ids));
    var batch = new ArrayList<String>();
    long total = 0;
    for (String line : sizes.stdout().lines().filter(each -> each.contains(" blob ")).toList()) {
      String id = line.substring(0, line.indexOf(' '));
      if (sizeIn(line) > mostBytes) {
        read(id).ifPresent(bytes -> reader.accept(id, bytes));
        continue;
      }
      batch.add(id);
      total += line.length() + sizeIn(line);
      if (total > BATCH_BYTES) {
        readBatch(batch, reader);
        batch.clear();
        total = 0;
      }
    }
    if (!batch.isEmpty()) {
      readBatch(batch, reader);
    }
  }

  /// Reads several blobs with one git process, which prints `ID blob SIZE`, the content and a
  /// newline for each.
  private void readBatch(List<String> ids, BiConsumer<String, byte[]> reader)
      throws InterruptedException {
    byte[] all =
        output(List.of("cat-file", "--batch"), lines(ids), Integer.MAX_VALUE).orElse(new byte[0]);
    for (int at = 0; at < all.length; ) {
      int start = at;
      while (all[at] != '\n') {
        at++;
      }
      String line = new String(all, start, at++ - start, US_ASCII);
      if (line.contains(" blob ")) {
        int end = at + (int) sizeIn(line);
        reader.accept(line.substring(0, line.indexOf(' ')), Arrays.copyOfRange(all, at, end));
        at = end + 1;
      }
    }
  }

  private Optional<byte[]> output(List<String> arguments, String stdin, int most)
      throws InterruptedException {
    var bytes = new ByteArrayOutputStream();
    ProcessResult done =
        tree.git()
            .run(
                tree.top(),
                arguments,
                stdin,
                new OutputListener() {
                  @Override
                  public void stdout(byte[] more) {
                    bytes.write(more, 0, Math.min(more.length, most - bytes.size()));
                  }

                  @Override
                  public boolean givesUp(Duration silence) {
                    return bytes.size() == most;
                  }
                });
    return done.succeeded() || bytes.size() == most
        ? Optional.of(bytes.toByteArray())
        : Optional.empty();
  }

  private static long sizeIn(String line) {
    return Long.parseLong(line.substring(line.lastIndexOf(' ') + 1));
  }

  private static String lines(Collection<String> ids) {
    return String.join("\n", ids) + "\n";
  }
}
