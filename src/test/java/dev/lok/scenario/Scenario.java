package dev.lok.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.cli.CommandDispatcher;
import dev.lok.console.Keyboard;
import dev.lok.console.Streams;
import dev.lok.hub.score.PublicHub;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ShellWords;
import dev.lok.process.Terminals;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/// A project with its own home and PATH, in which a test runs lok. No real model is within reach.
public final class Scenario {
  private static final Path TOOL_FOLDER =
      Tools.linkInto(Path.of("target/test-tools").toAbsolutePath());

  private final Path box;
  private final Map<String, String> variables = new HashMap<>();
  private InputStream stdin = InputStream.nullInputStream();
  private boolean terminal;
  private Keyboard.Opener keyboard = _ -> Optional.empty();
  private Instant now = Instant.parse("2026-03-04T05:06:07Z");

  private Scenario(Path box) {
    this.box = box;
  }

  public static Scenario in(Path folder) {
    try {
      var scenario = new Scenario(folder.toRealPath());
      for (String name : List.of("home", "bin", "tmp", "project/.lok")) {
        Files.createDirectories(scenario.box.resolve(name));
      }
      return scenario
          .env("BOX", scenario.box.toString())
          .env("HOME", scenario.box + "/home")
          .env("PATH", scenario.box + "/bin:" + TOOL_FOLDER)
          .env("TMPDIR", scenario.box + "/tmp")
          .env("CI", "true")
          .env("GIT_CONFIG_NOSYSTEM", "1")
          .file(
              "~/.gitconfig",
              "[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n"
                  + publicHubsIn(scenario.box));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Sends git to `../public/NAME.git` for each built-in hub, so that no test reaches the network.
  private static String publicHubsIn(Path box) {
    return PublicHub.ALL.stream()
        .map(
            hub ->
                "[url \"file://%s/public/%s\"]\ninsteadOf = https://github.com/%s\n"
                    .formatted(box, hub.name(), hub.repository()))
        .collect(Collectors.joining());
  }

  /// A path in the project, or under `~/` in the home.
  public Path path(String name) {
    return (name.startsWith("~/")
            ? box.resolve("home").resolve(name.substring(2))
            : box.resolve("project").resolve(name))
        .normalize();
  }

  public String read(String name) {
    try {
      return Files.readString(path(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Scenario file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  public Scenario file(String name, byte[] bytes) {
    try {
      Files.createDirectories(path(name).getParent());
      Files.write(path(name), bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// Writes `w.toml`.
  public Scenario workflow(String toml) {
    return file("w.toml", toml);
  }

  /// Adds to the user's config.
  public Scenario config(String toml) {
    String name = "~/.config/lok/lok.toml";
    return file(name, (Files.exists(path(name)) ? read(name) : "") + toml + "\n");
  }

  /// Puts a script on the PATH.
  public Scenario tool(String name, String script) {
    file("../bin/" + name, "#!/bin/sh\n" + script + "\n");
    assertThat(path("../bin/" + name).toFile().setExecutable(true)).isTrue();
    return this;
  }

  /// Declares a backend that runs a script, with its prompt in `$prompt`.
  public Scenario backend(String name, String script) {
    return tool(
            name,
            "prompt=$(cat); printf '%s\\0' \"$prompt\" >>\"$BOX/" + name + ".prompts\"\n" + script)
        .config(
            "[backends."
                + name
                + "]\ncommand = '"
                + name
                + "'\nprompt_via = 'stdin'\nmax_retries = 0");
  }

  public Scenario replying(String name, String answer) {
    return backend(name, "printf %s " + ShellWords.quote(answer));
  }

  /// What a [#backend] was asked, in order.
  public List<String> prompts(String backend) {
    String file = "../" + backend + ".prompts";
    return Files.exists(path(file)) ? List.of(read(file).split("\0")) : List.of();
  }

  public Scenario env(String name, String value) {
    variables.put(name, value);
    return this;
  }

  public Scenario stdin(String text) {
    return stdin(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  public Scenario stdin(InputStream stream) {
    stdin = stream;
    return this;
  }

  /// Moves the clock of [#run] on.
  public Scenario later(Duration time) {
    now = now.plus(time);
    return this;
  }

  public Scenario onTerminal() {
    terminal = true;
    return env("TERM", "xterm");
  }

  /// Gives lok a terminal that can show a picker, and the keyboard that it opens for each one.
  public Scenario keyboard(Keyboard keys) {
    keyboard = _ -> Optional.of(keys);
    return onTerminal();
  }

  /// Runs lok in this process.
  public Ending run(String... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    int code = run(List.of(arguments), Map.of(), out, err);
    return new Ending(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /// Runs lok in this process with more variables, and returns its exit code.
  public int run(
      List<String> arguments, Map<String, String> more, OutputStream out, OutputStream err) {
    var all = new HashMap<>(variables);
    all.putAll(more);
    var streams =
        new Streams(
            stdin,
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8),
            _ -> terminal,
            () -> new Terminals.Size(24, 80),
            keyboard);
    var environment = new Environment(path("."), all, Clock.fixed(now, ZoneOffset.UTC));
    return CommandDispatcher.execute(arguments, environment, streams, new ProcessRunner()).number();
  }

  /// Returns the folder, variables and clock, for a test that calls lok's classes directly.
  public Environment environment() {
    return new Environment(path("."), variables, Clock.fixed(now, ZoneOffset.UTC));
  }

  /// Starts a real `sh`, on whose PATH `lok` is a link to the packaged binary.
  public Process start(String script) {
    return start(
        script, Redirect.from(new File("/dev/null")), Redirect.to(box.resolve("out").toFile()));
  }

  /// As [#start], with pipes to its stdin and stdout.
  public Process talkTo(String script) {
    return start(script, Redirect.PIPE, Redirect.PIPE);
  }

  private Process start(String script, Redirect in, Redirect out) {
    try {
      var builder = new ProcessBuilder("/bin/sh", "-c", script).directory(path(".").toFile());
      builder.environment().clear();
      builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
      builder.environment().putAll(variables);
      return builder
          .redirectInput(in)
          .redirectOutput(out)
          .redirectError(box.resolve("err").toFile())
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Ending finish(Process process) {
    try {
      return new Ending(
          process.onExit().orTimeout(150, TimeUnit.SECONDS).join().exitValue(),
          read("../out"),
          read("../err"));
    } finally {
      process.destroyForcibly();
    }
  }

  public Ending sh(String script) {
    return finish(start(script));
  }

  public void awaitFile(String name) throws InterruptedException {
    for (int tries = 0; tries < 1200 && !Files.exists(path(name)); tries++) {
      Thread.sleep(50);
    }
    assertThat(path(name)).exists();
  }

  /// Whether the process whose number is in the file still runs. A zombie does not.
  public boolean isRunning(String pidFile) {
    try {
      return !Files.readString(Path.of("/proc", read(pidFile).strip(), "stat")).contains(") Z");
    } catch (IOException e) {
      return ProcessHandle.of(Long.parseLong(read(pidFile).strip())).isPresent();
    }
  }
}
