import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/// Times lok against a floor for the same work. See docs/concepts/speed.md.
///
/// Usage: `java src/build/Bench.java LOK [ROW]...`. Without a row's name, every row is timed.
final class Bench {
  private static final int FEWEST_RUNS = 3;
  private static final int MOST_RUNS = 11;

  /// A quick row is repeated for this long, because its times vary the most.
  private static final Duration TIME_FOR_MORE_RUNS = Duration.ofSeconds(4);

  private static final String BUILD_CACHES =
      "lok run one.toml; sleep 1; while find .cache -name busy | grep -q .; do sleep 1; done";

  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> known = BenchRow.all().stream().map(BenchRow::name).toList();
    List<String> chosen = List.of(arguments).stream().skip(1).toList();
    if (arguments.length == 0 || !known.containsAll(chosen)) {
      System.err.println(
          "usage: java src/build/Bench.java LOK [" + String.join("|", known) + "]...");
      System.exit(2);
    }
    try (var model = new BenchModel();
        var home = new BenchHome(Path.of(arguments[0]).toRealPath())) {
      BenchFixtures.workflows(home, model.address());
      home.run(BUILD_CACHES);
      System.out.println("| Work | lok | Floor | Ratio | The floor is |\n|---|---|---|---|---|");
      for (BenchRow row : BenchRow.all()) {
        if (chosen.isEmpty() || chosen.contains(row.name())) {
          measure(row, home);
        }
      }
    }
  }

  /// Alternates between lok and the floor, so that a busy moment affects both.
  private static void measure(BenchRow row, BenchHome home)
      throws IOException, InterruptedException {
    row.fixture().create(home);
    var own = new ArrayList<Double>();
    var floor = new ArrayList<Double>();
    Instant until = Instant.now().plus(TIME_FOR_MORE_RUNS);
    while (own.size() < FEWEST_RUNS || (own.size() < MOST_RUNS && Instant.now().isBefore(until))) {
      home.run(row.reset());
      own.add(home.time(row.script()));
      home.run(row.check());
      home.run(row.reset());
      floor.add(home.time(row.floor().script()));
    }
    System.out.printf(
        "| %s | %.2f s | %.2f s | %.2f | %s |%n",
        row.title(), median(own), median(floor), median(own) / median(floor), row.floor().title());
  }

  private static double median(List<Double> times) {
    return times.stream().sorted().toList().get(times.size() / 2);
  }
}
