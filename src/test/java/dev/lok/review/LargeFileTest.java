package dev.lok.review;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.files.Sha256;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The indexes that keep a large review cheap: the work that they save, and the results that they
/// keep.
class LargeFileTest extends ReviewScenario {
  @ParameterizedTest
  @CsvSource({"diff", "hunt"})
  void aFileIsReadOnceForAllItsParts(String command) {
    lok.file("rows.py", rows(6000)).sh("git add rows.py").exits(0);
    String git = lok.sh("command -v git").exits(0).out().strip();
    lok.tool("git", "echo \"$*\" >>\"$BOX/git.calls\"; exec " + git + " \"$@\"")
        .replying("a", answer(finding("rows.py", 1, "minor", "Slow", "row5000 = lookup(table")));
    assertThat(listed(lok.run(command, "--json").exits(0), "findings", "line", "grounded"))
        .containsExactly("5001 true");
    assertThat(lok.prompts("a").size()).isGreaterThan(4);
    // Each reading of a file asks git whether it is ignored. So does the gathering of a diff.
    assertThat(lok.read("../git.calls").lines().filter(call -> call.contains("check-ignore")))
        .hasSizeBetween(1, 2);
  }

  @ParameterizedTest
  @CsvSource({"row43210=lookup(, 43211", "lookup(table, 20000", "row43210=invented(,"})
  void aQuoteIsComparedWithFewLines(String quote, Integer expected) {
    var lines = new SearchableLines(SourceLine.allIn(rows(50_000)));
    var compared = new AtomicInteger();
    Optional<SourceLine> found =
        lines.nearest(
            20_000,
            List.of(quote),
            41,
            i -> {
              compared.incrementAndGet();
              return lines.code().indexOf(quote, lines.startOf(i), lines.startOf(i + 1)) >= 0;
            });
    assertThat(found.map(SourceLine::number)).isEqualTo(Optional.ofNullable(expected));
    assertThat(compared.get()).isLessThan(1500);
  }

  @Test
  void theIndexesAgreeWithAScanOfEveryLine() {
    var random = new Random(7);
    List<SourceLine> all =
        SourceLine.allIn(
            random.ints(2000, 0, 40).mapToObj(n -> "call(" + n + ");").collect(joining("\n")));
    var file = new SourceFile(all.stream().map(SourceLine::text).collect(joining("\n")));
    for (int i = 0; i + 1 < all.size(); i++) {
      int near = random.nextInt(2100);
      String first = all.get(i).text();
      String second = all.get(i + 1).text();
      // Joined, the two lines are found only side by side, also across the end of a block.
      assertThat(new Quote(first + second).findIn(file.searchable(), near))
          .isEqualTo(
              IntStream.range(0, all.size() - 1)
                  .filter(
                      at ->
                          all.get(at).text().equals(first) && all.get(at + 1).text().equals(second))
                  .mapToObj(all::get)
                  .min(Comparator.comparingInt(line -> Math.abs(line.number() - near))));
      for (SourceLine line : List.of(all.get(i), new SourceLine(near, " " + first, false))) {
        assertThat((long) file.twinsAbove(line))
            .isEqualTo(
                all.stream()
                    .filter(each -> each.number() < line.number() && each.text().equals(first))
                    .count());
      }
    }
  }

  @Test
  void findingsWithOneTextAreNumberedInTheOrderOfTheirLines() {
    var findings = new ArrayList<Finding>();
    var ids = new ArrayList<String>();
    for (int i = 0; i < 5000; i++) {
      findings.add(at(i + 1, "a", Severity.MINOR));
      ids.add(Sha256.hex("a.py\nx\ntrue false 0 " + i).substring(0, 16));
    }
    assertThat(FindingMerger.of(findings).stream().map(Finding::id).toList()).isEqualTo(ids);
  }

  @Test
  void aMergedFindingHasTheNeighboursOfItsNewLine() {
    List<Finding> merged =
        FindingMerger.of(
            List.of(
                at(10, "a", Severity.MINOR),
                at(13, "b", Severity.CRITICAL),
                at(16, "c", Severity.MINOR),
                at(8, "d", Severity.MINOR)));
    assertThat(merged.stream().map(each -> each.place().line() + " " + each.foundBy()))
        .containsExactly("13 [a, b, c]", "8 [d]");
  }

  private static Finding at(int line, String backend, Severity severity) {
    return new Finding(
        "",
        new FindingLocation("a.py", line, 1, "x", 0, false, "", ""),
        new Finding.Claim(severity, true, "Slow", "", ""),
        List.of(backend),
        null);
  }

  private static String rows(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "row" + i + " = lookup(table, \"a line of some fifty bytes\")\n")
        .collect(joining());
  }
}
