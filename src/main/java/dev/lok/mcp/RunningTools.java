package dev.lok.mcp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// The tool calls that one server has started. Closing it stops those that still run.
final class RunningTools implements AutoCloseable {
  /// The number of finished calls that stay in memory. Older results are read from the journal.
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

  /// Returns this server's latest start or resume of the run, if there is one.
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
