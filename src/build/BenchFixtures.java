import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/// Writes the workflows, projects and skills that the benchmark works on.
final class BenchFixtures {
  private BenchFixtures() {}

  /// Writes the config, the workflows, and a makefile that does the same as `chain.toml`.
  static void workflows(BenchHome home, String model) throws IOException {
    home.write(
        ".config/lok/lok.toml",
        """
        [backends.ollama]
        command = '%s'
        model = 'm'
        concurrency = 1000
        [defaults]
        backends = ['ollama']
        """
            .formatted(model));
    home.write(".claude/settings.json", "{}");
    home.write("agents.toml", lines(3, BenchFixtures::agent));
    home.write(
        "lanes.toml",
        steps(
            16,
            n ->
                "prompt = 'wait "
                    + (n % 5 == 0 ? 3000 : 500)
                    + "'"
                    + (n % 4 == 0 ? "" : after(n))));
    List<Integer> items = IntStream.range(0, 30).boxed().toList();
    home.write("each.toml", steps(1, _ -> "prompt = 'wait 1000 {{ item }}'\nfor_each = " + items));
    home.write("wide.toml", steps(1000, n -> "prompt = 'wait 5000 " + n + "'"));
    home.write("one.toml", steps(1, _ -> "shell = 'echo done'"));
    home.write(
        "chain.toml", steps(2000, n -> "shell = 'echo x >>marks'" + (n == 0 ? "" : after(n))));
    home.write(
        "Makefile",
        lines(2000, n -> "s" + n + ":" + (n == 0 ? "" : " s" + (n - 1)) + "\n\t@echo x >>marks"));
  }

  /// Makes `large`, a repository of 20,000 files.
  static void largeProject(BenchHome home) throws IOException, InterruptedException {
    sources(home, "large", 20_000);
    commit(home, "large");
  }

  /// Makes `small`, a repository of 1,000 files with a wave that has one task.
  static void projectWithWave(BenchHome home) throws IOException, InterruptedException {
    if (home.has("small")) {
      return;
    }
    sources(home, "small", 1000);
    home.write("small/.lok/waves/chores.toml", "version = 1\nmode = 'loop'\nbackends = ['a0']");
    home.write("small/.lok/waves/chores/task.md", "Add a line.");
    commit(home, "small");
  }

  /// Makes `kit`, a repository of 500 skills of four files. Only `s250` is about invoices.
  static void skills(BenchHome home) throws IOException, InterruptedException {
    if (home.has("kit")) {
      return;
    }
    var dice = new Random(1);
    for (int skill = 0; skill < 500; skill++) {
      String description = skill == 250 ? "Checks invoices." : "A skill.";
      String head = "---\nname: s" + skill + "\ndescription: " + description + "\n---\n";
      for (String file : List.of("SKILL.md", "a.md", "b.md", "c.md")) {
        home.write("kit/s" + skill + "/" + file, head + prose(dice, 60));
      }
    }
    commit(home, "kit");
  }

  /// Adds `kit` as a hub, and has a first search build its index.
  static void hub(BenchHome home) throws IOException, InterruptedException {
    skills(home);
    home.run("lok hub add kit \"file://$HOME/kit\"; lok skill search invoices");
  }

  /// A backend whose work is to add its name to one file.
  private static String agent(int number) {
    return """
    [backends.a%1$d]
    command = 'sh'
    args = ['-c', 'echo by-a%1$d >>0/0.txt; echo done']
    """
        .formatted(number);
  }

  private static void sources(BenchHome home, String project, int count) throws IOException {
    var dice = new Random(1);
    for (int file = 0; file < count; file++) {
      home.write(project + "/" + file / 100 + "/" + file + ".txt", prose(dice, 20));
    }
  }

  private static void commit(BenchHome home, String project)
      throws IOException, InterruptedException {
    home.run("cd " + project + "; git init -qb main; git add -A; git commit -qm Start; git gc -q");
  }

  private static String prose(Random dice, int lines) {
    return lines(
        lines,
        _ ->
            dice.ints(12, 0, 3000)
                .mapToObj(word -> "w" + Integer.toString(word * 31, 36))
                .collect(joining(" ")));
  }

  private static String steps(int count, IntFunction<String> keys) {
    return lines(count, n -> "[[steps]]\nname = 's" + n + "'\n" + keys.apply(n));
  }

  private static String after(int step) {
    return "\ndepends_on = ['s" + (step - 1) + "']";
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(joining("\n"));
  }
}
