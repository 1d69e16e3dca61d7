package dev.lok.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import dev.lok.process.ShellWords;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Runs common commands in a temporary home folder while the JVM records a start-up cache.
///
/// The launcher starts this class in the background, and `dist.sh` during the build, each in a
/// scratch folder. The only argument is the name of a table in `training.toml`.
public final class AotTrainer {
  private static final String ANSWER =
      "{\"message\":{\"content\":\"{}\"},\"done\":true,\"done_reason\":\"stop\"}\n";

  private AotTrainer() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Json training = TomlText.data("cli/training.toml").get(arguments[0]);
    Path home = Path.of(arguments[0]).toAbsolutePath();
    String kit = home.resolve("kit").toString();
    try (var model = new ServerSocket(0, 0, InetAddress.ofLiteral("127.0.0.1"))) {
      Thread.ofPlatform().daemon().start(() -> serve(model));
      var environment =
          new Environment(
              Files.createDirectories(home.resolve("project")),
              Map.of(
                  "HOME",
                  home.toString(),
                  "TMPDIR",
                  home.toString(),
                  "PATH",
                  "/usr/bin:/bin",
                  "KIT",
                  kit,
                  "MODEL",
                  "http://127.0.0.1:" + model.getLocalPort()),
              Clock.systemUTC());
      List<String> setup = List.of("-c", training.get("setup").string());
      var _ =
          new ProcessRunner()
              .run(
                  new ProcessSpec(
                      ShellWords.SH,
                      setup,
                      environment.directory(),
                      environment.variables(),
                      "",
                      Duration.ofMinutes(1)),
                  OutputListener.NONE);
      var _ = Main.environment(); // Only code that has run gets into the cache.
      for (String command : training.get("commands").texts()) {
        List<String> words =
            Stream.of(command.split(" ")).map(word -> word.replace("$KIT", kit)).toList();
        var _ = Main.run(words, environment);
      }
    }
  }

  private static void serve(ServerSocket model) {
    while (!model.isClosed()) {
      try (Socket call = model.accept()) {
        String chunks = Integer.toHexString(ANSWER.length()) + "\r\n" + ANSWER + "\r\n0\r\n\r\n";
        call.getOutputStream()
            .write(
                ("HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n"
                        + chunks)
                    .getBytes(UTF_8));
        call.getInputStream().transferTo(OutputStream.nullOutputStream());
      } catch (IOException e) {
        // The call fails, and the cache lacks a few classes.
      }
    }
  }
}
