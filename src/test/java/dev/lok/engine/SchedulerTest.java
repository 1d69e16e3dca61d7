package dev.lok.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulerTest extends ScenarioTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void randomGraphsKeepEveryRule(int seed) {
    var random = new Random(seed);
    int size = 40;
    int broken = seed % 2 == 0 ? random.nextInt(size) : -1;
    var needs = new ArrayList<List<Integer>>();
    var skipped = new HashSet<Integer>();
    var tables = new ArrayList<String>();
    for (int i = 0; i < size; i++) {
      needs.add(
          i == 0 ? List.of() : random.ints(random.nextInt(4), 0, i).distinct().boxed().toList());
      if (i != broken && random.nextInt(8) == 0) {
        skipped.add(i);
      }
      tables.add(
          "[[steps]]\nname = 's%d'\ndepends_on = [%s]\nif = %b\nrun = 'echo +%d >>log; sleep 0.0%d; echo -%d >>log; exit %d'\n"
              .formatted(
                  i,
                  needs.get(i).stream().map(need -> "'s" + need + "'").collect(joining(",")),
                  !skipped.contains(i),
                  i,
                  random.nextInt(3),
                  i,
                  i == broken ? 1 : 0));
    }
    Collections.shuffle(tables, random);

    Ending ending = run(String.join("", tables), "--json").exits(broken < 0 ? 0 : 1);

    List<String> log = lok.read("log").lines().toList();
    List<String> statuses = ending.statuses();
    assertThat(log).doesNotHaveDuplicates();
    for (int i = 0; i < size; i++) {
      if (broken >= 0 && statuses.contains("s" + i + ":cancelled")) {
        assertThat(log).doesNotContain("+" + i);
        continue;
      }
      assertThat(statuses)
          .contains(
              "s" + i + ":" + (i == broken ? "failed" : skipped.contains(i) ? "skipped" : "ok"));
      assertThat(log.contains("-" + i)).isEqualTo(!skipped.contains(i));
      for (int need : needs.get(i)) {
        assertThat(statuses).contains("s" + need + (skipped.contains(need) ? ":skipped" : ":ok"));
        if (!skipped.contains(i) && !skipped.contains(need)) {
          assertThat(log).containsSubsequence("-" + need, "+" + i);
        }
      }
    }
  }

  @Test
  void thereAreNoLevelBarriers() {
    run("""
        [[steps]]
        name = "waits"
        timeout = "60s"
        run = "until [ -e second ]; do sleep 0.02; done"
        [[steps]]
        name = "first"
        run = "echo one"
        [[steps]]
        name = "second"
        run = "touch second; echo {{ steps.first.output }} two"
        """)
        .prints("one two");
  }

  @Test
  void aChainOfTwentyThousandStepsRuns() {
    var workflow = new StringBuilder();
    // Written last first, so that sorting has the whole chain to follow.
    for (int i = 19_999; i > 0; i--) {
      workflow.append(
          "[[steps]]\nname = 's" + i + "'\nif = 'steps.s" + (i - 1) + ".failed'\nrun = 'false'\n");
    }
    run("output = '{{ steps.s19999.skipped }}'\n"
            + workflow
            + "[[steps]]\nname = 's0'\nrun = 'true'")
        .prints("true");
  }

  @Test
  void aHardFailureLetsRunningStepsFinishAndStartsNoMore() {
    Ending ending =
        run(
            """
            [[steps]]
            name = "slow"
            run = "until [ -e broke ]; do sleep 0.02; done; sleep 1"
            [[steps]]
            name = "broken"
            run = "touch broke; echo why >&2; exit 7"
            [[steps]]
            name = "later"
            depends_on = ["slow"]
            run = "true"
            """,
            "--json");
    assertThat(ending.exits(1).statuses())
        .containsExactly("slow:ok", "broken:failed", "later:cancelled");
    ending.stderr(
        """
        error: step `broken` failed: shell error: exit code 7
          why
         --> w.toml:5:8
        5 | name = "broken"
          |        ^^^^^^^^
        resume: lok runs resume [id]
        """);
  }

  @Test
  void aSoftFailurePassesItsErrorOn() {
    run("""
        continue_on_error = true
        output = "{{ steps.a.output }} / {{ steps.a.exit_code }} {{ steps.a.failed }}"
        [[steps]]
        name = "a"
        run = "exit 3"
        """)
        .prints("Error: shell error: exit code 3 / 3 true");
  }

  @ParameterizedTest
  @CsvSource({"true, false, 0, ok", "false, false, 1, cancelled"})
  void aQuorumToleratesFailuresWhileItCanBeMet(String b, String c, int exit, String status) {
    String workflow =
        """
        steps = [
          { name = "a", run = "true" },
          { name = "b", run = "%s" },
          { name = "c", run = "%s" },
          { name = "all", depends_on = ["a", "b", "c"], min_deps_success = 2, run = "true" },
        ]
        """
            .formatted(b, c);
    assertThat(run(workflow, "--json").exits(exit).statuses()).contains("all:" + status);
  }

  @Test
  void aQuorumDoesNotSpareAStepThatAnotherNeeds() {
    run("""
        steps = [
          { name = "a", run = "true" },
          { name = "b", run = "false" },
          { name = "some", depends_on = ["a", "b"], min_deps_success = 1, run = "true" },
          { name = "strict", depends_on = ["b"], run = "true" },
        ]
        """)
        .exits(1);
  }

  @Test
  void softFailuresDoNotCountTowardsAQuorum() {
    run("steps = [{ name = 'a', run = 'false', continue_on_error = true }, { name = 'b', depends_on = 'a', min_deps_success = 1, run = 'true' }]")
        .exits(1)
        .says("0 of its 1 dependencies succeeded");
  }
}
