package dev.lok.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.config.Preset;
import dev.lok.console.Console;
import dev.lok.console.JLineKeyboard;
import dev.lok.console.Streams;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.process.SiblingJvm;
import dev.lok.process.Terminals;
import dev.lok.run.detach.BackgroundProcess;
import dev.lok.toml.TomlText;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/// lok's entry point. It reads the environment, runs one command, and handles signals.
public final class Main {
  /// Long enough for children to get SIGTERM, a moment, and SIGKILL.
  private static final Duration TIME_TO_STOP = Duration.ofSeconds(15);

  private Main() {}

  public static void main(String[] arguments) {
    // After a signal the JVM is already on its way out, with 130 or 143.
    run(List.of(arguments), environment()).ifPresent(code -> ProcessRunner.exit(code.number()));
  }

  /// Returns the exit code, or nothing if a signal ended the command.
  static Optional<ExitCode> run(List<String> arguments, Environment environment) {
    var streams =
        new Streams(
            new FileInputStream(FileDescriptor.in),
            stream(FileDescriptor.out),
            stream(FileDescriptor.err),
            Terminals::isTerminal,
            () -> Terminals.size(2),
            // A method reference would load JLine at every start.
            type -> JLineKeyboard.open(type));
    if (Help.isAskedFor(arguments)) {
      var console = new Console(streams, Console.Verbosity.NORMAL, environment, false);
      Optional<String> page = Help.stored(arguments, console.coloursResults());
      if (page.isPresent()) {
        console.verbatim(page.get());
        Runtime.getRuntime().halt(failIfOutputWasLost(ExitCode.DONE, streams).number());
      }
    }
    warmUp();
    boolean isDetached = arguments.equals(List.of(BackgroundProcess.ARGUMENT));
    if (isDetached) {
      SiblingJvm.leaveSession();
    }

    var processes = new ProcessRunner();
    var finished = new CountDownLatch(1);
    var signalled = new AtomicBoolean();
    Thread main = Thread.currentThread();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  signalled.set(true);
                  main.interrupt();
                  await(finished);
                  processes.endLeftovers();
                }));

    ExitCode code =
        isDetached
            ? DetachedCommand.run(streams, processes)
            : failIfOutputWasLost(
                CommandDispatcher.execute(arguments, environment, streams, processes), streams);
    finished.countDown();
    return signalled.get() ? Optional.empty() : Optional.of(code);
  }

  /// Initialises slow classes on another thread, in the order in which a command needs them.
  private static void warmUp() {
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              var _ = Json.of(0); // BigDecimal works out its tables of powers.
              var _ = TomlText.parse(new SourceFile("", "[[a]]\nb = \"c\"\n"));
              var _ = Preset.all();
              ProcessRunner.warmUp();
            });
  }

  private static ExitCode failIfOutputWasLost(ExitCode code, Streams streams) {
    if (!streams.out().checkError()) {
      return code;
    }
    streams.err().println("error: the result could not be written to stdout");
    streams.err().flush();
    return code == ExitCode.DONE ? ExitCode.FAILED : code;
  }

  static Environment environment() {
    var variables = new HashMap<>(System.getenv());
    // The launcher changed the locale for the JVM only. Child processes get the original back.
    String outer = variables.remove("LOK_OUTER_LC_ALL");
    if (outer != null) {
      variables.compute("LC_ALL", (_, _) -> outer.isEmpty() ? null : outer);
    }
    // The launcher also removed options that would disturb lok's JVM from these variables.
    for (String name : List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
      String options = variables.remove("LOK_OUTER_" + name);
      if (options != null) {
        variables.put(name, options);
      }
    }
    return new Environment(Path.of("").toAbsolutePath(), variables, Clock.systemUTC());
  }

  private static PrintStream stream(FileDescriptor descriptor) {
    return new PrintStream(
        new BufferedOutputStream(new FileOutputStream(descriptor)), false, UTF_8);
  }

  private static void await(CountDownLatch finished) {
    try {
      var _ = finished.await(TIME_TO_STOP.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
