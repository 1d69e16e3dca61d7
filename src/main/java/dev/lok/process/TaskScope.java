package dev.lok.process;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/// Runs tasks on virtual threads that never outlive the scope.
///
/// lok cancels work by interrupting it. Closing the scope interrupts the remaining tasks and waits
/// until they have cleaned up.
public final class TaskScope<T> implements AutoCloseable {
  /// A piece of work that an interrupt can cancel.
  @FunctionalInterface
  public interface Task<T> {
    T run() throws InterruptedException;
  }

  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private final BlockingQueue<Task<T>> outcomes = new LinkedBlockingQueue<>();
  private int untaken;

  /// Runs the tasks, at most `most` at once, and returns their results in the order of the tasks.
  public static <T> List<T> all(List<Task<T>> work, int most) throws InterruptedException {
    var results = new TreeMap<Integer, T>();
    try (var tasks = new TaskScope<Map.Entry<Integer, T>>()) {
      for (int next = 0; results.size() < work.size(); ) {
        if (next < work.size() && tasks.untaken < most) {
          int index = next++;
          tasks.start(() -> Map.entry(index, work.get(index).run()));
        } else {
          Map.Entry<Integer, T> done = tasks.next();
          results.put(done.getKey(), done.getValue());
        }
      }
    }
    return List.copyOf(results.values());
  }

  /// Returns the task's result, or empty if it exceeds the time limit. A zero limit means no limit.
  public static <T> Optional<T> within(Duration limit, Task<T> task) throws InterruptedException {
    if (limit.isZero()) {
      return Optional.of(task.run());
    }
    try (var tasks = new TaskScope<T>()) {
      tasks.start(task);
      Task<T> outcome = tasks.outcomes.poll(limit.toMillis(), TimeUnit.MILLISECONDS);
      return outcome == null ? Optional.empty() : Optional.of(outcome.run());
    }
  }

  public void start(Task<T> task) {
    Thread thread =
        Thread.ofVirtual()
            .unstarted(
                () -> {
                  outcomes.add(outcomeOf(task));
                  threads.remove(Thread.currentThread());
                });
    threads.add(thread);
    untaken++;
    thread.start();
  }

  public boolean hasNext() {
    return untaken > 0;
  }

  /// Waits for the next task to end, and returns its result or throws its exception.
  public T next() throws InterruptedException {
    Task<T> outcome = outcomes.take();
    untaken--;
    return outcome.run();
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    threads.forEach(TaskScope::awaitEnd);
  }

  /// Waits until the thread has ended. An interrupt during the wait is restored afterwards.
  public static void awaitEnd(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static <T> Task<T> outcomeOf(Task<T> task) {
    try {
      T result = task.run();
      return () -> result;
    } catch (InterruptedException | RuntimeException | Error e) {
      return () -> {
        throw e;
      };
    }
  }
}
