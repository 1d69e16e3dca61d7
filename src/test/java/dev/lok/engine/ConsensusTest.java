package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.consensus.NamedAnswer;
import dev.lok.consensus.Tally;
import dev.lok.consensus.Vote;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsensusTest extends ScenarioTest {
  @Test
  void allLabelsTheAnswersAndNamesWhoFailed() {
    lok.replying("a", "one").backend("b", "echo broken >&2; exit 1").replying("c", "three");
    lok.run("ask", "-q", "x")
        .prints("=== a ===\none\n\n=== c ===\nthree")
        .says("b did not answer", "broken");
  }

  @Test
  void firstCancelsTheRest() {
    lok.backend("slow", "echo $$ >pid.new; mv pid.new pid; exec sleep 600")
        .backend("bad", "exit 1")
        .backend("good", "until [ -e pid ]; do sleep 0.02; done; echo won");
    Ending ending = lok.run("ask", "--json", "--consensus", "first", "x").exits(0);
    assertThat(ending.json().get("output").string()).isEqualTo("won");
    assertThat(ending.step("ask").get("answers").get(0).get("status").string())
        .isEqualTo("cancelled");
    assertThat(lok.isRunning("pid")).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          Yes.                → **yes**                       → true
          _Ship  it_!         → ship it                       → true
          {"a": 1, "b": "OK"} → So: {"b": "ok", "a": 1.0}     → true
          {"a": 1}            → ~~~json {"a": 1}~~~ as `a` is → true
          approve             → do not approve                → false
          Yes, {"a": 1} is ok → No, {"a": 1} is wrong         → false
          2*3                 → 23                            → false
          a_b                 → ab                            → false
          1.5                 → 15                            → false
          """)
  void votesCompareWholeAnswers(String one, String other, boolean same) {
    Tally tally =
        Vote.count(
            List.of(new NamedAnswer("a", one), new NamedAnswer("b", other)), _ -> BigDecimal.ONE);
    assertThat(tally.entries()).hasSize(same ? 1 : 2);
  }

  @Test
  void theTallyAndATieAreReported() {
    lok.replying("a", "No").replying("b", "Yes.").replying("c", "yes");
    lok.run("ask", "--consensus", "vote", "x")
        .prints("Yes.")
        .says("2 for \"Yes.\" (b, c), 1 for \"No\" (a)");
    assertThat(
            lok.run("ask", "--json", "-b", "a,b", "--consensus", "vote", "x")
                .says("a tie")
                .step("ask")
                .get("tie")
                .isTrue())
        .isTrue();
  }

  @Test
  void weightsDecideAWeightedVote() {
    lok.replying("a", "No").config("weight = 2.5").replying("b", "Yes").replying("c", "Yes");
    lok.run("ask", "-q", "--consensus", "weighted_vote", "x").prints("No");
  }

  @Test
  void aSynthesisSeesNoNamesAndNoFixedOrder() {
    lok.backend("alpha", "case $prompt in *'<answer'*) echo merged;; *) echo APPLE;; esac")
        .replying("beta", "PEAR");
    run("output = \"{{ steps.q.output | map(attribute='output') | unique }}\"\nsteps = [{ name = 'q', for_each = 'range(30)', backends = ['alpha', 'beta'], prompt = 'go' }]")
        .prints("[\"merged\"]");
    List<String> merges =
        lok.prompts("alpha").stream().filter(prompt -> prompt.contains("<answer")).toList();
    assertThat(merges)
        .hasSize(30)
        .noneMatch(prompt -> prompt.contains("alpha") || prompt.contains("beta"));
    assertThat(merges.stream().map(prompt -> prompt.indexOf("APPLE") < prompt.indexOf("PEAR")))
        .contains(true, false);
  }

  @Test
  void aFailedSynthesisStillShowsTheAnswers() {
    String answerOnce = "case $prompt in *'<answer'*) exit 1;; *) echo from ${0##*/};; esac";
    lok.backend("a", answerOnce).backend("b", answerOnce);
    lok.run("ask", "-q", "--consensus", "synthesis", "x")
        .exits(1)
        .stdout("── ask\n=== a ===\nfrom a\n\n=== b ===\nfrom b\n");
  }

  @Test
  void judgesScoreEveryAnswerButTheirOwn() {
    String judge =
        """
        case $prompt in
          *'<answer'*) echo "$prompt" | awk '/^worth / { s = s c $2; c = "," } END { print "{\\"scores\\": [" s "]}" }';;
          *) echo worth @;;
        esac
        """;
    lok.backend("a", judge.replace("@", "3"))
        .backend("b", judge.replace("@", "9"))
        .backend("c", judge.replace("@", "5"));
    lok.run("ask", "-q", "--consensus", "judge", "x").prints("worth 9");
    assertThat(lok.prompts("b").getLast()).contains("worth 3", "worth 5").doesNotContain("worth 9");
  }

  @ParameterizedTest
  @CsvSource({
    "first, 1, 1, ''",
    "fallback, 1, 0, up",
    "parallel, 1, 0, === up ===⏎up",
    "parallel, 2, 1, ── ask⏎=== up ===⏎up"
  })
  void rolesUseTheirBackendsAsTheirExecutionSays(
      String execution, int minSuccess, int exit, String output) {
    lok.backend("down", "exit 1").replying("up", "up");
    lok.config(
        "[roles.r]\nbackends = ['claude', 'down', 'up']\nexecution = '"
            + execution
            + "'\nmin_success = "
            + minSuccess);
    assertThat(lok.run("ask", "-q", "--role", "r", "x").exits(exit).out().strip())
        .isEqualTo(output.replace("⏎", "\n"));
  }

  @Test
  void theDefaultRoleNeedsNoDeclaration() {
    lok.replying("a", "one").replying("b", "two");
    run("steps = [{ name = 'q', type = 'query', role = 'default', prompt = 'go' }]").prints("one");
  }

  @Test
  void aStepTellsWhoSaidWhat() {
    lok.replying("a", "x").replying("b", "y");
    run("output = '{{ steps.q.outputs.b }} {{ steps.q.backends }} {{ workflow.backends }}'\nsteps = [{ name = 'q', backend = 'a, b', consensus = 'all', prompt = 'go' }]")
        .prints("y [\"a\",\"b\"] A + B");
  }
}
