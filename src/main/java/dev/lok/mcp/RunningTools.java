package dev.lok.mcp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// The commands that one server has started. Closing it stops those that still run.
final class RunningTools implements AutoCloseable {
  /// The journal has the older ones.
  private static final int MOST_KEPT = 32;

  private final List<RunningTool> all = new ArrayList<>();
  private boolean closed;

  synchronized RunningTool start(ToolWork work) throws InterruptedException {
    if (closed) {
      throw new InterruptedException();
    }
    all.removeIf(call -> call.isOver() && call.run().isEmpty());
    all.removeAll(all.reversed().stream().filter(RunningTool::isOver).skip(MOST_KEPT).toList());
    var call = new RunningTool(work);
    all.add(call);
    call.start();
    return call;
  }

  /// The latest attempt at a run, if it was made here.
  synchronized Optional<RunningTool> of(String run) {
    return all.reversed().stream().filter(call -> call.run().equals(run)).findFirst();
  }

  @Override
  public synchronized void close() {
    closed = true;
    all.forEach(RunningTool::interrupt);
    all.forEach(RunningTool::finish);
  }
}
