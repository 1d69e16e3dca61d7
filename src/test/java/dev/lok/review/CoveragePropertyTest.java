package dev.lok.review;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/// For random repositories, every changed line of text is in a prompt or in `unreviewed`.
class CoveragePropertyTest extends ScenarioTest {
  private static final Pattern MARKER = Pattern.compile("line_\\d+_end");
  private static final List<String> ENCODINGS =
      List.of(
          "UTF-8",
          "UTF-8",
          "ISO-8859-1",
          "Shift_JIS",
          "UTF-16",
          "UTF-16LE",
          "UTF-16BE",
          "UTF-32LE");
  private static final List<String> NAMES =
      List.of(
          "%d.py",
          "src/%d.c",
          "a b/%d c.txt",
          "é\"%d\".md",
          "tab\t%d",
          "-%d",
          "%d b/x.sh",
          "[%d].ts",
          "new\n%d");
  private static final List<String> UNSENT_NAMES = List.of("%d.log", "out/%d.py", "%d.env");
  private static final List<String> ATTRIBUTES =
      List.of(
          "* -diff",
          "*.py binary",
          "*.c diff",
          "*.png diff",
          "*.md diff=none",
          "*.txt -text",
          "src/** -diff");

  /// What a line starts with. Some of these mean something in a diff.
  private static final List<String> STARTS =
      List.of(
          "",
          "",
          "x = ",
          "-- a/",
          "++ b/",
          "@@ -1 +1 @@ ",
          "diff --git ",
          "\\ ",
          "café ",
          "a\rb ",
          "\f");

  /// One file before and after. A path is empty where the file does not exist.
  private record Sample(
      String oldPath,
      String newPath,
      List<String> before,
      List<String> after,
      Charset encoding,
      String lineEnd) {}

  private Random random = new Random(0);
  private int serial;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyChangedLineIsSentOrListed(int seed) throws IOException {
    random = new Random(seed * 7919L);
    List<Sample> samples =
        IntStream.range(0, 1 + random.nextInt(8)).mapToObj(_ -> sample()).toList();
    Ending ending = review(samples);
    // The image that each change adds is no reason to fail.
    ending.exits(
        samples.stream().anyMatch(each -> isUnsent(each.oldPath) || isUnsent(each.newPath))
            ? 1
            : 0);

    Set<String> sent = markers(lok.prompts("a"));
    List<String> unreviewed =
        ending.json().get("unreviewed").items().stream()
            .filter(gap -> gap.get("failed").isTrue())
            .map(gap -> gap.get("file").string())
            .toList();
    for (Sample sample : samples) {
      if (isUnsent(sample.oldPath) || isUnsent(sample.newPath)) {
        assertThat(unreviewed).containsAnyOf(sample.oldPath, sample.newPath);
        assertThat(markers(sample.before)).noneMatch(sent::contains);
        assertThat(markers(sample.after)).noneMatch(sent::contains);
      } else {
        assertThat(changed(sample))
            .as("%s as %s", sample.newPath, sample.encoding)
            .allMatch(sent::contains);
        assertThat(unreviewed).doesNotContain(sample.oldPath, sample.newPath);
      }
    }
  }

  private Ending review(List<Sample> samples) throws IOException {
    // Parts are asked for at the same time, so each prompt needs a file of its own.
    lok.replying("a", "").tool("a", "cat >\"$BOX/part.$$\"; echo '" + ReviewScenario.NOTHING + "'");
    samples.forEach(each -> write(each.oldPath, each.before, each));
    lok.sh("git init -q && git add -A && git commit -q --allow-empty -m before").exits(0);
    for (Sample each : samples) {
      if (!each.oldPath.isEmpty()) {
        Files.delete(lok.path(each.oldPath));
      }
      write(each.newPath, each.after, each);
    }
    lok.file(".gitattributes", pick(ATTRIBUTES) + "\n" + pick(ATTRIBUTES) + "\n")
        .file(".gitignore", "*.log\nout/\n")
        .file("logo.png", GateScenario.IMAGE);
    int kind = random.nextInt(3);
    lok.sh(List.of("git add -Af", "git add -Nf .", "git add -Af && git commit -qm after").get(kind))
        .exits(0);
    Ending ending =
        lok.run(
            "diff",
            "--json",
            "--fail-on",
            "nitpick",
            List.of("--", "--unstaged", "HEAD^!").get(kind));
    lok.sh("cd ..; cat /dev/null $(ls | grep '^part') >a.prompts").exits(0);
    return ending;
  }

  private Sample sample() {
    boolean mayNotBeSent = random.nextInt(10) == 0;
    String path = pick(mayNotBeSent ? UNSENT_NAMES : NAMES).formatted(serial++);
    Charset encoding = Charset.forName(pick(ENCODINGS));
    String lineEnd = pick(List.of("\n", "\n", "\r\n"));
    List<String> before = lines(pick(List.of(1, 5, 40, 40, 4000)));
    var after = new ArrayList<>(before);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(after.size());
      if (random.nextBoolean()) {
        after.remove(at);
      }
      after.addAll(at, lines(1 + random.nextInt(3)));
    }
    return switch (random.nextInt(5)) {
      case 0 -> new Sample("", path, List.of(), after, encoding, lineEnd);
      case 1 -> new Sample(path, "", before, List.of(), encoding, lineEnd);
      case 2 ->
          new Sample(
              path,
              pick(mayNotBeSent ? UNSENT_NAMES : NAMES).formatted(serial++),
              before,
              after,
              encoding,
              lineEnd);
      default -> new Sample(path, path, before, after, encoding, lineEnd);
    };
  }

  private List<String> lines(int count) {
    return IntStream.range(0, count)
        .mapToObj(
            _ ->
                pick(STARTS)
                    + ("line_" + serial++ + "_end")
                    + (random.nextInt(60) == 0 ? " '\0'" : "")
                    + (count < 10 && random.nextInt(40) == 0 ? " long".repeat(20_000) : ""))
        .toList();
  }

  private void write(String path, List<String> lines, Sample form) {
    if (!path.isEmpty()) {
      String text = String.join(form.lineEnd, lines) + (random.nextInt(4) == 0 ? "" : form.lineEnd);
      lok.file(path, text.getBytes(form.encoding));
    }
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static boolean isUnsent(String path) {
    return path.matches(".*\\.(log|env)|out/.*");
  }

  private static Set<String> changed(Sample sample) {
    var changed = new HashSet<>(markers(sample.before));
    markers(sample.after).stream()
        .filter(marker -> !changed.add(marker))
        .toList()
        .forEach(changed::remove);
    return changed;
  }

  private static Set<String> markers(List<String> texts) {
    return MARKER
        .matcher(String.join("\n", texts))
        .results()
        .map(MatchResult::group)
        .collect(toSet());
  }
}
