package dev.lok.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.cli.CommandDispatcher;
import dev.lok.console.Streams;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.process.TaskScope;
import dev.lok.process.Terminals;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/// A lok command on a thread of the test's process. The test can type into it and read its output
/// while it runs, which [Scenario#run] does not allow.
public final class RunningCommand implements AutoCloseable {
  private final Pipe stdin = Pipe.open();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Thread thread;
  private volatile int code = -1;

  private RunningCommand(Scenario lok, boolean terminal, Terminals.Size size, String... arguments)
      throws IOException {
    var streams =
        new Streams(
            Channels.newInputStream(stdin.source()),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            _ -> terminal,
            () -> size);
    var environment = new Environment(lok.path("."), variables(lok), Clock.systemUTC());
    thread =
        Thread.ofPlatform()
            .daemon()
            .start(
                () ->
                    code =
                        CommandDispatcher.execute(
                                List.of(arguments), environment, streams, new ProcessRunner())
                            .number());
  }

  public static RunningCommand piped(Scenario lok, String... arguments) throws IOException {
    return new RunningCommand(lok, false, new Terminals.Size(24, 80), arguments);
  }

  public static RunningCommand onTerminal(Scenario lok, Terminals.Size size, String... arguments)
      throws IOException {
    return new RunningCommand(lok.onTerminal(), true, size, arguments);
  }

  private static Map<String, String> variables(Scenario lok) {
    return Stream.of(lok.sh("env -0").exits(0).out().split("\0"))
        .map(entry -> entry.split("=", 2))
        .collect(toMap(pair -> pair[0], pair -> pair[1]));
  }

  public void type(String line) throws IOException {
    stdin.sink().write(ByteBuffer.wrap((line + "\n").getBytes(UTF_8)));
  }

  public void closeInput() throws IOException {
    stdin.sink().close();
  }

  public String out() {
    return out.toString(UTF_8);
  }

  public String err() {
    return err.toString(UTF_8);
  }

  /// Waits until the condition holds. Fails if the command ends first, or after half a minute.
  public void await(BooleanSupplier condition) throws InterruptedException {
    for (int tries = 0; tries < 1500 && thread.isAlive(); tries++) {
      if (condition.getAsBoolean()) {
        return;
      }
      Thread.sleep(20);
    }
    assertThat(condition.getAsBoolean()).as("stdout:%n%s%nstderr:%n%s", out(), err()).isTrue();
  }

  /// Closes stdin, and waits for the command to end.
  public Ending finish() throws IOException, InterruptedException {
    closeInput();
    thread.join();
    return new Ending(code, out(), err());
  }

  /// Interrupts the command if it still runs, as Ctrl-C does.
  @Override
  public void close() throws IOException {
    thread.interrupt();
    closeInput();
    TaskScope.awaitEnd(thread);
    stdin.source().close();
  }
}
