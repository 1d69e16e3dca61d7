package dev.lok.mcp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// The commands that one server has started. Closing it stops those that still run.
final class Calls implements AutoCloseable {
  /// The journal has the older ones.
  private static final int MOST_KEPT = 32;

  private final Commands commands;
  private final List<Call> all = new ArrayList<>();
  private boolean closed;

  Calls(Commands commands) {
    this.commands = commands;
  }

  synchronized Call start(List<String> words, String stdin) throws InterruptedException {
    if (closed) {
      throw new InterruptedException();
    }
    all.removeIf(call -> call.isOver() && call.run().isEmpty());
    all.removeAll(all.reversed().stream().filter(Call::isOver).skip(MOST_KEPT).toList());
    var call = new Call(commands, words, stdin);
    all.add(call);
    call.start();
    return call;
  }

  /// The latest attempt at a run, if it was made here.
  synchronized Optional<Call> of(String run) {
    return all.reversed().stream().filter(call -> call.run().equals(run)).findFirst();
  }

  @Override
  public synchronized void close() {
    closed = true;
    all.forEach(Call::interrupt);
    all.forEach(Call::finish);
  }
}
