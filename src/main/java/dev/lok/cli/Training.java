package dev.lok.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpServer;
import dev.lok.console.Streams;
import dev.lok.files.SafeWrites;
import dev.lok.git.Git;
import dev.lok.git.WorkingTree;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.Terminals;
import dev.lok.toml.TomlText;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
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

  public static void main(String[] arguments) throws IOException, InterruptedException {

    Path home = Path.of("home").toAbsolutePath();
    Path project = home.resolve("project");
    Json training = TomlText.data("cli/training.toml");
    HttpServer model = model(training.get("run").get("reply").string());
    training
        .get("files")
        .fields()
        .forEach(
            (name, text) ->
                SafeWrites.replace(
                    project.resolve(name),
                    text.string().replace("PORT", Integer.toString(model.getAddress().getPort()))));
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
    if (environment.findProgram("git").isPresent()) {
      var kit = new WorkingTree(new Git(environment, new Processes()), project.resolve("kit"));
      kit.require("init", "-q");
      kit.require("add", "-A");
      kit.record("commit", "-qm", "Sample");
    }
    for (String command : training.get("run").get("commands").texts()) {
      var _ =
          Lok.execute(
              List.of(command.replace("PROJECT", project.toUri().getRawPath()).split(" ")),
              environment,
              streams,
              new Processes());
    }
    var client =
        new Streams(
            new ByteArrayInputStream(training.get("run").get("mcp").string().getBytes(UTF_8)),
            nowhere,
            nowhere,
            _ -> false,
            streams.size());
    var _ = Lok.execute(List.of("mcp"), environment, client, new Processes());
    model.stop(0);
    // Only a class that is loaded gets into the cache.
    var _ = Main.class.getName();
    var _ = Help.stored(List.of("--help"), false);
  }

  /// A stand-in for a model, on this machine alone.
  private static HttpServer model(String reply) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(reply.getBytes(UTF_8));
          }
        });
    server.start();
    return server;
  }
}
