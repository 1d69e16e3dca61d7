package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

class ResumeTest extends ScenarioTest {
  /// A last step that fails until the file `ready` is there.
  private static final String GATE =
      "{ name = 'gate', depends_on = 'last', run = 'test -e ready' }";

  private Ending resume(String... flags) {
    return lok.run(
        Stream.concat(Stream.of("runs", "resume", "--json"), Stream.of(flags))
            .toArray(String[]::new));
  }

  private static List<String> reused(Ending ending) {
    return ending.json().get("steps").items().stream()
        .filter(step -> step.get("reused").isTrue())
        .map(step -> step.get("name").string())
        .toList();
  }

  @RepeatedTest(20) // The race in it must end the same way however close it was.
  void nothingThatEndedIsDoneAgainAtAnyDepth() {
    lok.backend("a", "echo \"a$$\"")
        .backend("b", "echo \"b$$\"")
        .backend("down", "exit 1")
        .file(
            "sub.toml",
            "steps = [{ name = 'q', backend = 'a', prompt = 'sub {{ args.n }}' }, { name = 's', depends_on = 'q', run = 'echo x >>marks' }]");
    String err =
        run("""
        steps = [
          { name = 'panel', backend = 'a,b,down', prompt = 'at {{ "now" | strftime("%%s") }}' },
          { name = 'race', backend = 'a,b', consensus = 'first', prompt = 'race' },
          { name = 'soft', run = 'echo x >>marks; exit 3', continue_on_error = true, retries = 1, retry_delay = 1 },
          { name = 'each', for_each = [1, 2], workflow = 'sub', args.n = '{{ item }}' },
          { name = 'last', backend = 'b', depends_on = 'each', until = 'previous', prompt = '{{ steps.panel.output }} {{ steps.race.output }} {{ steps.soft.exit_code }} {{ previous }}' },
          %s,
        ]
        """
                .formatted(GATE))
            .exits(1)
            .err();
    String id = lok.run("runs", "list", "--json").json().get("runs").get(0).get("id").string();
    assertThat(err).endsWith("resume: lok runs resume " + id + "\n");
    String before =
        lok.prompts("a") + "" + lok.prompts("b") + lok.prompts("down") + lok.read("marks");
    resume().exits(1);
    lok.file("ready", "");
    assertThat(reused(resume().exits(0))).containsExactly("panel", "race", "soft", "each", "last");
    assertThat(lok.prompts("a") + "" + lok.prompts("b") + lok.prompts("down") + lok.read("marks"))
        .isEqualTo(before);
    resume().exits(2).says("no unfinished run");
  }

  @Test
  void anEditedStepRunsAgainAndSoDoesAllThatItFeeds() {
    String workflow =
        "steps = [{ name = 'apart', run = 'true' }, { name = 'write', run = 'echo old >f' }, { name = 'between', depends_on = 'write', if = false, run = 'true' },"
            + " { name = 'last', depends_on = 'between', run = 'cat f' }, "
            + GATE
            + "]";
    run(workflow).exits(1);
    for (String text : List.of("new", "old")) {
      lok.workflow(workflow.replace("old", text));
      Ending ending = resume().exits(1);
      assertThat(reused(ending)).containsExactly("apart");
      assertThat(ending.step("last").get("output").string()).isEqualTo(text);
    }
    assertThat(reused(resume("--from", "last").exits(1))).containsExactly("apart", "write");
    resume("--from", "lsat").exits(2).says("did you mean `last`?");
  }

  @Test
  void onlyWhatFailedIsAskedAgain() {
    lok.backend(
        "m",
        "case $prompt in shaky*) test -e ready || exit 1;; odd*) test -e ready || { echo no; exit; };; esac; echo '{}'");
    run("steps = [{ name = 'a', for_each = ['steady', 'shaky', 'odd'], prompt = '{{ item }}', output_format = 'json' }]")
        .exits(1);
    int before = lok.prompts("m").size();
    lok.file("ready", "");
    resume().exits(0);
    assertThat(lok.prompts("m").stream().skip(before)).containsExactlyInAnyOrder("shaky", "odd");
  }

  @Test
  void itemsMayComeAndGoAroundThoseThatAreDone() {
    lok.replying("m", "ok");
    String workflow =
        "steps = [{ name = 'last', for_each = ['x', 'y', 'y', 'z'], prompt = '{{ item }}' }, "
            + GATE
            + "]";
    run(workflow).exits(1);
    lok.workflow(workflow.replace("'x'", "'new', 'y'"));
    resume().exits(1);
    assertThat(lok.prompts("m").stream().skip(4)).containsExactlyInAnyOrder("new", "y");
  }

  @Test
  void aRunsOwnStoreChangesNoEarlierPrompt() {
    lok.backend("m", "echo \"{\\\"facts\\\": [\\\"$$\\\"]}\"");
    run("steps = [{ name = 'q', prompt = 'Known: {{ memory.facts }}' }, { name = 's', type = 'store', prompt = '{{ steps.q.output }}' },"
            + " { name = 'last', depends_on = 's', run = 'echo {{ memory.facts | length }}' }, "
            + GATE
            + "]")
        .exits(1);
    assertThat(resume().exits(1).step("last").get("output").string()).isEqualTo("1");
    assertThat(lok.prompts("m")).hasSize(1);
  }

  @Test
  void aLoopThatRanOutGoesOnOrStartsOver() {
    String workflow =
        "steps = [{ name = 'a', run = 'echo x >>marks; wc -l <marks', until = 'steps.a.output >= 5', max_iterations = 2 }]";
    run(workflow).exits(1);
    lok.workflow(workflow.replace("= 2", "= 3"));
    resume().exits(1);
    assertThat(lok.read("marks").lines()).hasSize(3);
    resume().exits(0);
  }

  @Test
  void aRunIsResumedWhereAndAsItWasStarted() {
    lok.file(
        "sub/w.toml",
        "steps = [{ name = 'last', run = 'true' }, "
            + GATE
            + ", { name = 'z', depends_on = 'gate', run = 'echo {{ arg.1 }}' }]");
    lok.run("-C", "sub", "run", "w.toml", "-o", "out", "--", "a=b").exits(1);
    lok.file("sub/ready", "").run("runs", "resume").exits(0);
    assertThat(lok.read("sub/out")).isEqualTo("a=b\n");
  }

  @Test
  void anInputStepPausesAndTheRestGoesOn() {
    String workflow =
        """
        steps = [{ name = 'ask', type = 'input', prompt = 'Ship?', options = ['yes', 'no'], continue_on_error = true },
                 { name = 'apart', run = 'true' }, { name = 'ship', run = 'echo {{ steps.ask.output }}' }]
        """;
    run(workflow)
        .exits(4)
        .stderr(
            "warning: step `ask` asks: Ship? (yes, no)\nresume: lok runs resume [id] --answer ask=VALUE\n");
    assertThat(resume().exits(4).statuses())
        .containsExactly("ask:paused", "apart:ok", "ship:cancelled");
    resume("--answer", "ask=yse").exits(2).says("did you mean `yes`?");
    resume("--answer", "aks=yes").exits(2).says("did you mean `ask`?");
    assertThat(resume("--answer", "ask=no").exits(0).json().get("output").string()).isEqualTo("no");
    run(workflow, "--answer", "ask=yes").prints("yes");
    lok.onTerminal().stdin("maybe\n2\n");
    run(workflow).prints("no").says("Type one of the options");
  }

  @Test
  void eachTurnOfALoopGetsItsOwnAnswer() {
    run(
            "steps = [{ name = 'ok', type = 'input', prompt = 'Good?', until = \"steps.ok.output == 'yes'\" }]",
            "--answer",
            "ok=no")
        .exits(4)
        .says("'ok#2=VALUE'");
    resume("--answer", "ok=yes").exits(0);
    assertThat(lok.run("runs", "show", "--json").step("ok").get("actions").items())
        .extracting(turn -> turn.get("text").string())
        .containsExactly("no", "yes");
  }
}
