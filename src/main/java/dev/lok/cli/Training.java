package dev.lok.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.lok.console.Streams;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.Terminals;
import dev.lok.toml.TomlText;
import java.io.BufferedOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/// Runs everyday commands in a throwaway home, while the JVM records its start-up cache.
///
/// The binary's shell header starts this in the background, in an empty folder.
public final class Training {
  private static final int LONG = 1000;

  private Training() {}

  public static void main(String[] arguments) {
    var _ = Main.class.getName(); // Only a class that is loaded gets into the cache.

    Path home = Path.of("home").toAbsolutePath();
    Path project = home.resolve("project");
    Json training = TomlText.data("cli/training.toml");
    training
        .get("files")
        .fields()
        .forEach((name, text) -> SafeWrites.replace(project.resolve(name), text.string()));
    // The cache also says which methods get hot, and the JVM then compiles those at once.
    SafeWrites.replace(
        project.resolve("long.toml"),
        IntStream.range(0, LONG)
            .mapToObj(
                i ->
                    "[[steps]]\nname = \"s"
                        + i
                        + "\"\nshell = \"true\"\ndepends_on = ["
                        + (i == 0 ? "" : "\"s" + (i - 1) + "\"")
                        + "]\n")
            .collect(joining()));
    var environment =
        new Environment(
            project,
            Map.of("HOME", home.toString(), "TMPDIR", home.toString(), "PATH", "/usr/bin:/bin"),
            Clock.systemUTC());
    var nowhere =
        new PrintStream(new BufferedOutputStream(OutputStream.nullOutputStream()), false, UTF_8);
    var streams =
        new Streams(
            InputStream.nullInputStream(),
            nowhere,
            nowhere,
            Terminals::isTerminal,
            () -> Terminals.size(2));
    for (String command : training.get("run").get("commands").texts()) {
      var _ = Lok.execute(List.of(command.split(" ")), environment, streams, new Processes());
    }
  }
}
