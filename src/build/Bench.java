import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/// Benchmarks lok against a lower bound for the same work. See docs/speed.md.
record Bench(Path lok, Path folder) {
  private static final int RUNS = 3;

  /// One benchmark. Every field except the name is a script. `floor` is the lower bound, and
  /// `reset` is not timed.
  private record Row(String name, String reset, String lok, String floor) {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    var bench =
        new Bench(Path.of(arguments[0]).toRealPath(), Files.createTempDirectory("lok-bench"));
    HttpServer model =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 2000);
    model.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
    model.createContext("/", Bench::answer);
    model.start();
    try {
      List<Row> rows = bench.prepare(model.getAddress().getPort());
      bench.time(
          "\"$LOK\" run one.toml; sleep 1; while find .cache -name busy | grep -q .; do sleep 1; done");
      System.out.println("| Work | lok | Floor | Ratio |\n|---|---|---|---|");
      for (Row row : rows) {
        bench.measure(row);
      }
    } finally {
      model.stop(0);
      bench.time("rm -rf \"$HOME\"");
    }
  }

  /// A fake Ollama server, which waits for as many milliseconds as the prompt says.
  private static void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String request = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      if (!exchange.getRequestURI().getPath().equals("/api/chat")) {
        exchange.sendResponseHeaders(404, -1);
        return;
      }
      Thread.sleep(Long.parseLong(request.replaceFirst("(?s).*wait (\\d+).*", "$1")));
      exchange.sendResponseHeaders(200, 0);
      exchange
          .getResponseBody()
          .write(
              "{\"message\": {\"content\": \"ok\"}, \"done\": true, \"done_reason\": \"stop\"}\n"
                  .getBytes(UTF_8));
    } catch (InterruptedException e) {
      throw new IOException(e);
    }
  }

  private List<Row> prepare(int port) throws IOException, InterruptedException {
    write(
        ".config/lok/lok.toml",
        "[backends.ollama]\ncommand = 'http://127.0.0.1:"
            + port
            + "'\nmodel = 'm'\nconcurrency = 1000\n[defaults]\nbackends = ['ollama']");
    write(".claude/settings.json", "{}");
    steps(
        "lanes",
        16,
        n -> "prompt = 'wait " + (n % 5 == 0 ? 3000 : 500) + "'" + (n % 4 == 0 ? "" : after(n)));
    steps(
        "each",
        1,
        _ ->
            "prompt = 'wait 1000 {{ item }}'\nfor_each = "
                + IntStream.range(0, 30).boxed().toList());
    steps("wide", 1000, n -> "prompt = 'wait 5000 " + n + "'");
    steps("chain", 2000, n -> "shell = 'echo x >>marks'" + (n == 0 ? "" : after(n)));
    steps("one", 1, _ -> "shell = 'true'");
    write(
        "Makefile",
        lines(2000, n -> "s" + n + ":" + (n == 0 ? "" : " s" + (n - 1)) + "\n\t@echo x >>marks"));
    var dice = new Random(1);
    for (int skill = 0; skill < 500; skill++) {
      for (String file : List.of("SKILL.md", "a.md", "b.md", "c.md")) {
        String prose =
            lines(
                60,
                _ ->
                    dice.ints(12, 0, 3000)
                        .mapToObj(word -> "w" + Integer.toString(word * 31, 36))
                        .collect(joining(" ")));
        write(
            "kit/s" + skill + "/" + file,
            "---\nname: s" + skill + "\ndescription: A skill.\n---\n" + prose);
      }
    }
    time(
        "cd kit && git init -q && git add -A && git -c user.name=b -c user.email=b@example.com commit -qm kit && git gc -q");
    String jvm = "\"$JAVA_HOME/bin/java\" -version";
    String clone =
        "git clone -q \"file://$HOME/kit\" p/clone && find p/clone -name '*.md' -exec sha256sum {} +";
    return List.of(
        new Row("Four uneven chains of calls", "", "\"$LOK\" run lanes.toml", "sleep 4.5"),
        new Row("`for_each` over 30 calls", "", "\"$LOK\" run each.toml", "sleep 1"),
        new Row("1,000 calls at once", "", "\"$LOK\" run wide.toml", "sleep 5"),
        new Row("2,000 scripts in a chain", "", "\"$LOK\" run chain.toml", "make s1999"),
        new Row("One script", "", "\"$LOK\" run one.toml", jvm),
        new Row("`run --help`", "", "\"$LOK\" run --help", jvm),
        new Row(
            "Adding 500 skills",
            "rm -rf p .cache/lok/git; mkdir -p p/.lok",
            "\"$LOK\" -C p skill add \"file://$HOME/kit\" --all && cp p/lok.lock kept",
            clone),
        new Row(
            "Restoring 500 skills",
            "rm -rf p; mkdir p; cp kept p/lok.lock; [ -d .cache/lok/git ] || \"$LOK\" -C p skill install; rm -rf p/.agents p/.claude",
            "\"$LOK\" -C p skill install",
            clone));
  }

  /// Alternates between lok and the lower bound, so that a busy moment affects both.
  private void measure(Row row) throws IOException, InterruptedException {
    var own = new ArrayList<Double>();
    var floor = new ArrayList<Double>();
    for (int run = 0; run < RUNS; run++) {
      time(row.reset);
      own.add(time(row.lok));
      time(row.reset);
      floor.add(time(row.floor));
    }
    System.out.printf(
        "| %s | %.2f s | %.2f s | %.2f |%n",
        row.name, median(own), median(floor), median(own) / median(floor));
  }

  private double time(String script) throws IOException, InterruptedException {
    var builder =
        new ProcessBuilder("sh", "-c", script)
            .directory(folder.toFile())
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD);
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("HOME", folder.toString());
    builder.environment().put("LOK", lok.toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    long began = System.nanoTime();
    if (builder.start().waitFor() != 0) {
      throw new IOException("this failed: " + script);
    }
    return (System.nanoTime() - began) / 1e9;
  }

  private void steps(String name, int count, IntFunction<String> keys) throws IOException {
    write(name + ".toml", lines(count, n -> "[[steps]]\nname = 's" + n + "'\n" + keys.apply(n)));
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text + "\n");
  }

  private static String after(int step) {
    return "\ndepends_on = ['s" + (step - 1) + "']";
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(joining("\n"));
  }

  private static double median(List<Double> times) {
    return times.stream().sorted().toList().get(times.size() / 2);
  }
}
