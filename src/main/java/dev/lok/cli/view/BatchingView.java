package dev.lok.cli.view;

import dev.lok.engine.event.Event;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/// Passes the steps of a long run to a view in batches, on another thread, so that printing does
/// not delay the next step. The events keep their order.
///
/// A short run is shown directly, and so is any event that may ask for the user's attention.
public final class BatchingView implements Consumer<Event> {
  /// How many events are shown directly, before batching starts.
  static final int DIRECT_EVENTS = 200;

  private static final Duration DELAY = Duration.ofMillis(50);

  private final Consumer<Event> view;
  private final Queue<Event> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicLong seen = new AtomicLong();
  private final AtomicBoolean isFlushDue = new AtomicBoolean();

  public BatchingView(Consumer<Event> view) {
    this.view = view;
  }

  @Override
  public void accept(Event event) {
    if (!canWait(event) || seen.incrementAndGet() <= DIRECT_EVENTS) {
      flush();
      view.accept(event);
      return;
    }
    waiting.add(event);
    if (isFlushDue.compareAndSet(false, true)) {
      Thread.ofPlatform().daemon().start(this::flushSoon);
    }
  }

  /// Shows the events that are waiting.
  public synchronized void flush() {
    for (Event next = waiting.poll(); next != null; next = waiting.poll()) {
      view.accept(next);
    }
  }

  private void flushSoon() {
    try {
      Thread.sleep(DELAY);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    // While a full pipe blocks the view, the events queue up and no further thread starts.
    synchronized (this) {
      isFlushDue.set(false);
      flush();
    }
  }

  private static boolean canWait(Event event) {
    return event instanceof Event.StepStarted
        || event instanceof Event.Detail
        || event instanceof Event.Worked
        || event instanceof Event.Advanced
        || event instanceof Event.StepEnded;
  }
}
