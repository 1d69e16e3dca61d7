package dev.lok.backend;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/// Keeps a crowd of calls from swamping one server.
final class Traffic {
  /// A server that gets a thousand connections in an instant answers later than if they trickle in.
  private static final Duration SPACING = Duration.ofMillis(1);

  private static final int CROWD = 32;

  private final AtomicLong lastStart = new AtomicLong(System.nanoTime() - SPACING.toNanos());
  private final AtomicInteger underWay = new AtomicInteger();

  /// One call's time at the server.
  ///
  /// @param isCrowded whether more calls are under way than anyone could watch
  record Turn(boolean isCrowded, Runnable leave) implements AutoCloseable {
    @Override
    public void close() {
      leave.run();
    }
  }

  Turn enter() throws InterruptedException {
    long now = System.nanoTime();
    long start = lastStart.updateAndGet(last -> now + Math.max(0, last + SPACING.toNanos() - now));
    Thread.sleep(Duration.ofNanos(start - now));
    return new Turn(underWay.incrementAndGet() > CROWD, underWay::decrementAndGet);
  }
}
