package dev.lok.skill.content;

import dev.lok.files.TextFiles;
import dev.lok.process.TaskScope;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/// Reads skills on another thread, in the order in which the caller will ask for them.
///
/// The thread stays a few megabytes ahead. The skill that the caller is working on counts too, so
/// nothing is read ahead of a large one.
public final class ReadAhead<K> implements AutoCloseable {
  private static final int MOST_BYTES = 4 * TextFiles.MIB;

  /// @param files returns the files, or throws what reading them threw
  private record Outcome<K>(K key, int bytes, Supplier<SkillFiles> files) {}

  private final Set<K> keys;
  private final BlockingQueue<Outcome<K>> outcomes = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(MOST_BYTES);
  private final Thread reader;
  private int bytesInUse;

  /// Starts to read. Each supplier must be safe to run beside the caller.
  public ReadAhead(SequencedMap<K, Supplier<SkillFiles>> reads) {
    keys = reads.keySet();
    reader = Thread.ofPlatform().daemon().unstarted(() -> readAll(reads));
    if (!reads.isEmpty()) {
      reader.start();
    }
  }

  /// Returns the files, or empty if they are not among the reads. Those that come before them are
  /// dropped, so ask for each key at most once, and in order.
  public Optional<SkillFiles> take(K key) throws InterruptedException {
    if (!keys.contains(key)) {
      return Optional.empty();
    }
    Outcome<K> outcome;
    do {
      room.release(bytesInUse);
      outcome = outcomes.take();
      bytesInUse = outcome.bytes;
    } while (!outcome.key.equals(key));
    return Optional.of(outcome.files.get());
  }

  @Override
  public void close() {
    reader.interrupt();
    TaskScope.awaitEnd(reader);
  }

  private void readAll(SequencedMap<K, Supplier<SkillFiles>> reads) {
    try {
      for (var read : reads.entrySet()) {
        Outcome<K> outcome = outcomeOf(read.getKey(), read.getValue());
        outcomes.add(outcome);
        room.acquire(outcome.bytes);
      }
    } catch (InterruptedException e) {
      // The caller needs no more.
    }
  }

  private Outcome<K> outcomeOf(K key, Supplier<SkillFiles> read) {
    try {
      SkillFiles files = read.get();
      // One byte more than all the room makes the reader wait until the caller has moved on.
      return new Outcome<>(key, (int) Math.min(files.size(), MOST_BYTES + 1), () -> files);
    } catch (RuntimeException | Error e) {
      return new Outcome<>(
          key,
          0,
          () -> {
            throw e;
          });
    }
  }
}
