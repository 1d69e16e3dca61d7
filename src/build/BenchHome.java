import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/// A temporary home folder for the benchmark, in which scripts can call `lok`.
final class BenchHome implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("lok-bench").toRealPath();
  private final Path lok;

  BenchHome(Path lok) throws IOException {
    this.lok = lok;
    write(".gitconfig", "[user]\nname = Bench\nemail = bench@example.com\n[gc]\nauto = 0");
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text + "\n");
  }

  boolean has(String name) {
    return Files.exists(folder.resolve(name));
  }

  /// Runs a script, and throws at its first command that fails.
  void run(String script) throws IOException, InterruptedException {
    run(script, Redirect.DISCARD);
  }

  /// Like [#run], but returns the seconds that it took, and leaves its stdout in the file `out`.
  double time(String script) throws IOException, InterruptedException {
    long began = System.nanoTime();
    run(script, Redirect.to(folder.resolve("out").toFile()));
    return (System.nanoTime() - began) / 1e9;
  }

  @Override
  public void close() throws IOException, InterruptedException {
    run("rm -rf \"$HOME\"");
  }

  private void run(String script, Redirect output) throws IOException, InterruptedException {
    Path errors = folder.resolve("errors");
    var builder =
        new ProcessBuilder("sh", "-ec", "lok() { \"$LOK\" \"$@\"; }\n" + script)
            .directory(folder.toFile())
            .redirectInput(new File("/dev/null"))
            .redirectOutput(output)
            .redirectError(errors.toFile());
    Map<String, String> variables = builder.environment();
    variables.keySet().removeIf(name -> !name.equals("PATH"));
    variables.put("HOME", folder.toString());
    variables.put("LOK", lok.toString());
    variables.put("JAVA_HOME", System.getProperty("java.home"));
    if (builder.start().waitFor() != 0) {
      throw new IOException("this failed: " + script + "\n" + Files.readString(errors));
    }
  }
}
