package dev.lok.backend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReasoningFilterTest extends ScenarioTest {
  private static final String ANSWER = "Use \"this\":\n```json\n{\"a\": 1}\n```";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Let me see.\n</think>\n\n",
        "Let me see.\r\n</think>\r\n",
        "</think>",
        "so I will do that </think>\n\n",
        "<thinking>Maybe {\"a\": 2}</thinking>\n",
        "Let me see.</think>",
        "Let me see. </think> ",
        "so it is {\"a\": 2}</think>",
        "Let me see.\n</thinking>\n",
        "A draft:\n```json\n{\"a\": 2}\n```\n</think>\n",
        "A draft that I drop:\n```json\n{\"a\":\n</think>\n",
        "@@ -1 +1 @@\n-a\n+b\n</think>\n",
        "The user wrote `<think>` and `</think>`.\n</think>\n",
        "<think>The tag `</think>` ends this.</think>\n",
        "Hm.\n</think>\n\n</think>\n"
      })
  void reasoningIsDropped(String reasoning) {
    assertThat(ReasoningFilter.answerIn(reasoning + ANSWER)).isEqualTo(ANSWER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "The </think> tag ends it.",
        "It ends with </think>\nand then the answer follows.",
        "</think> is the tag that ends it.",
        "The **</think>** tag ends it.",
        "Split at `</think>` first.",
        "Split at \"x</think>y\" first.",
        "text.split('</think>')[-1]",
        "It looks so:\n```\nhm\n</think>\nyes\n```\nThat is all.",
        "It looks so:\n\n    hm.</think>\n    yes",
        "It looks so:\n<think>\nhm\n</think>\nyes",
        "{\"new\": \"hm\n</think>\nyes\"}",
        "--- a/f\n+++ b/f\n@@ -1,2 +1,2 @@\n </think>\n-a.</think>\n+b",
        "f\n<<<<<<< SEARCH\n</think>\n=======\nx\n>>>>>>> REPLACE"
      })
  void anAnswerThatHoldsTheTagIsKept(String answer) {
    assertThat(ReasoningFilter.answerIn(answer)).isEqualTo(answer);
  }

  @ParameterizedTest
  @ValueSource(strings = {"```json\n{}\n```", " yes it is", "**Yes**", "{\"a\": \"b\"}"})
  void anAnswerMayFollowOnTheLineOfTheTag(String answer) {
    assertThat(ReasoningFilter.answerIn("Say \"so\".</think>" + answer)).isEqualTo(answer.strip());
  }

  @Test
  void aDraftThatIsLeftOpenDoesNotReachIntoTheAnswer() {
    String block = "f\n<<<<<<< SEARCH\na\n=======\nb\n>>>>>>> REPLACE";
    assertThat(ReasoningFilter.answerIn("f\n<<<<<<< SEARCH\nno\n</think>\n" + block))
        .isEqualTo(block);
    assertThat(ReasoningFilter.answerIn("It is 5\" long.</think>{\"a\": 1}"))
        .isEqualTo("{\"a\": 1}");
  }

  @Test
  void editsThatAScriptsModelOnlyDraftedAreNotApplied() {
    lok.file("f", "kept\n")
        .file(
            "said",
            """
            Maybe {"edits": [{"file": "f", "delete": true}]}, or rather not.
            </think>
            {"edits": [{"file": "g", "old": "", "new": "x"}]}
            """)
        .workflow(
            "steps = [{ name = 'ask', run = 'cat said' }, { name = 'do', type = 'apply', source = 'ask' }]")
        .run("run", "w.toml")
        .exits(0);
    assertThat(lok.path("f")).hasContent("kept");
    assertThat(lok.path("g")).hasContent("x");
  }

  @Test
  void theAnswersFirstLineKeepsItsIndentation() {
    assertThat(ReasoningFilter.answerIn("Hm.\n</think>\n\n  x = 1\n")).isEqualTo("  x = 1");
  }

  @Test
  void aPlainQuestionGetsOnlyTheAnswerAndReasoningAloneIsNone() {
    lok.replying("a", "Maybe no.\n</think>\nyes").run("ask", "-q", "x").prints("yes");
    lok.replying("b", "Maybe no.\n</think>\n").run("ask", "-b", "b", "x").exits(1).says("empty");
  }
}
