package dev.lok.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KillIT extends ScenarioTest {
  private static final String BRANCHING =
      """
      output = "{{ steps.join.output }}"
      steps = [
        { name = 'root', backend = 'a', prompt = 'root' },
        { name = 'panel', backend = 'a,b', consensus = 'all', prompt = 'panel {{ steps.root.output }}' },
        { name = 'each', backend = 'b', for_each = [1, 2, 3], concurrency = 2, prompt = 'item {{ item }} {{ steps.root.output }}' },
        { name = 'loop', backend = 'a', until = 'previous', prompt = 'turn {{ previous }}' },
        { name = 'script', run = 'echo {{ steps.loop.output }}' },
        { name = 'sub', workflow = 'sub', args.x = '{{ steps.script.output }}' },
        { name = 'join', backend = 'b', prompt = '{{ steps.panel.output }} {{ steps.each.output }} {{ steps.sub.output }}' },
      ]
      """;

  private List<String> asked() {
    return Stream.of("a", "b")
        .flatMap(name -> lok.prompts(name).stream().map(prompt -> name + " " + prompt))
        .toList();
  }

  private String latest(String field) {
    return lok.run("runs", "list", "--json").json().get("runs").get(0).get(field).string();
  }

  @Test
  void aRunKilledAtAnyPointResumesToTheSameResultAndRepeatsNoJournalledCall()
      throws InterruptedException {
    String answer = "echo x >>calls; sleep 0.02; printf %s \"$prompt\" | sha256sum | cut -c1-8";
    lok.backend("a", answer)
        .backend("b", answer)
        .file(
            "sub.toml",
            "steps = [{ name = 'p', backend = 'a', prompt = 'p {{ args.x }}' }, { name = 'q', backend = 'b', prompt = 'q {{ steps.p.output }}' }]");
    String expected = run(BRANCHING).exits(0).out();
    int calls = asked().size();
    var random = new Random(5);
    int interrupted = 0;
    for (int round = 0; round < 25; round++) {
      lok.file("calls", "");
      Process process = lok.start("exec lok run w.toml");
      for (int point = 1 + random.nextInt(calls);
          process.isAlive() && lok.read("calls").lines().count() < point; ) {
        Thread.sleep(1);
      }
      Thread.sleep(random.nextInt(40));
      process.destroyForcibly().waitFor();
      interrupted += latest("status").equals("interrupted") ? 1 : 0;
      List<String> journalled =
          lok.run("runs", "show", "--json").json().get("steps").items().stream()
              .flatMap(step -> step.get("answers").items().stream())
              .map(call -> call.get("backend").string() + " " + call.get("prompt").string())
              .toList();
      lok.file("../a.prompts", "")
          .file("../b.prompts", "")
          .run("runs", "resume", "-q", latest("id"))
          .exits(0)
          .stdout(expected);
      assertThat(asked()).noneMatch(journalled::contains);
      assertThat(
              lok.run("runs", "list", "--json")
                  .json()
                  .get("runs")
                  .get(0)
                  .get("usage")
                  .get("calls")
                  .integer())
          .isEqualTo(calls);
    }
    assertThat(interrupted).isGreaterThan(12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 1", "kill -9 $PPID; exit"})
  void aRunThatIsRunningCannotBeResumedOrPruned(String firstEnd) throws InterruptedException {
    lok.workflow(
            "steps = [{ name = 'a', run = 'test -e again || { touch again; "
                + firstEnd
                + "; }; touch started; while ! test -e go; do sleep 0.05; done' }]")
        .sh("lok run w.toml");
    Process first = lok.start("exec lok runs resume");
    lok.awaitFile("started");
    assertThat(latest("status")).isEqualTo("running");
    lok.run("runs", "resume").exits(2).says("running in another process");
    lok.later(Duration.ofDays(9000))
        .run("runs", "prune", "--all")
        .prints("Deleted 0 runs. Left 1 running.");
    lok.file("go", "").finish(first).exits(0);
  }

  @Test
  void aJournalThatCannotGrowGivesOneWarning() {
    lok.workflow(
            "steps = [{ name = 'a', for_each = 'range(20)', run = 'seq 20000' }, { name = 'b', depends_on = 'a', run = 'echo done' }]")
        .sh("lok run -q tour")
        .exits(0);
    assertThat(lok.sh("ulimit -f 1000; lok run -q w.toml").prints("done").err())
        .containsOnlyOnce("warning")
        .contains("cannot be resumed");
  }
}
