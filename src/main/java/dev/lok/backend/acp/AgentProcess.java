package dev.lok.backend.acp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.backend.call.CallFailure;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextFiles;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessResult;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// A running agent, with which lok exchanges lines of text.
final class AgentProcess implements OutputListener {
  private static final String END_OF_INPUT = "";
  private static final int MOST_STDERR_CHARS = 8000;

  private final BlockingQueue<String> input = new LinkedBlockingQueue<>();
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final CompletableFuture<CallFailure> lost = new CompletableFuture<>();
  private final Consumer<String> lines;
  private final Thread runner;
  private volatile String stderr = "";
  private volatile long lastHeard = System.nanoTime();

  /// @param lines receives each line that the agent prints, always on the same thread
  AgentProcess(ProcessRunner processes, ProcessSpec command, Consumer<String> lines) {
    this.lines = lines;
    runner = Thread.ofPlatform().daemon().unstarted(() -> run(processes, command));
  }

  void start() {
    runner.start();
  }

  void send(String text) {
    input.add(text + "\n");
  }

  /// Completes when no more answers can come, with the reason.
  CompletableFuture<CallFailure> lost() {
    return lost;
  }

  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - lastHeard);
  }

  String lastErrors() {
    return MessageText.ending(stderr, 20).strip();
  }

  /// Closes the agent's input, which tells it to exit. After `grace`, its process tree is ended.
  void stop(Duration grace) {
    input.add(END_OF_INPUT);
    // These waits ignore interrupts, so that no agent outlives its call.
    var gone = new CompletableFuture<Boolean>();
    var _ = lost.thenRun(() -> gone.complete(true));
    if (!gone.completeOnTimeout(false, grace.toMillis(), TimeUnit.MILLISECONDS).join()) {
      runner.interrupt();
    }
    var _ = lost.join();
  }

  private void run(ProcessRunner processes, ProcessSpec command) {
    try {
      lost.complete(exited(processes.runAndEndLeftovers(command, this)));
    } catch (IOException e) {
      lost.complete(
          CallFailure.fatal(
              "cannot start `" + command.program() + "`: " + e.getMessage(),
              "check the backend's `command`"));
    } catch (InterruptedException e) {
      lost.complete(CallFailure.unfinished());
    } catch (RuntimeException | Error e) {
      lost.complete(CallFailure.of(CallFailure.Kind.FATAL, "lost the agent: " + e));
    }
  }

  private CallFailure exited(ProcessResult done) {
    if (done.ending() != ProcessResult.Ending.EXITED) {
      return CallFailure.tooLong();
    }
    String errors = lastErrors();
    return CallFailure.classify(
        null,
        "the agent exited with code "
            + done.exitCode()
            + " before it had answered"
            + (errors.isEmpty() ? "" : ": " + errors));
  }

  @Override
  public Optional<Iterable<String>> input() {
    return Optional.of(
        () ->
            Stream.generate(this::nextInput)
                .takeWhile(text -> !text.equals(END_OF_INPUT))
                .iterator());
  }

  private String nextInput() {
    try {
      return input.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return END_OF_INPUT;
    }
  }

  @Override
  public boolean wantsCapture() {
    return false;
  }

  @Override
  public boolean givesUp(Duration silence) {
    return line.size() > ProcessResult.MOST_OUTPUT_MIB * TextFiles.MIB;
  }

  @Override
  public void stdout(byte[] bytes) {
    lastHeard = System.nanoTime();
    int start = 0;
    for (int at = 0; at < bytes.length; at++) {
      if (bytes[at] == '\n') {
        line.write(bytes, start, at - start);
        lines.accept(line.toString(UTF_8));
        line.reset();
        start = at + 1;
      }
    }
    line.write(bytes, start, bytes.length - start);
  }

  @Override
  public void stderr(byte[] bytes) {
    lastHeard = System.nanoTime();
    String all = stderr + new String(bytes, UTF_8);
    stderr = all.substring(Math.max(0, all.length() - MOST_STDERR_CHARS));
  }
}
