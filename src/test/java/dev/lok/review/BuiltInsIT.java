package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Runs each built-in workflow of this kind through the binary.
class BuiltInsIT extends ReviewScenario {
  @ParameterizedTest
  @CsvSource({
    "diff, Division by zero",
    "hunt, Division by zero",
    "audit, Division by zero",
    "pr 7, Division by zero",
    "run review-pr 7, Commented on u",
    "explain, prose",
    "fix 7, prose",
    "ci 7, prose",
    "debate q, Side 2 is b",
    "spawn t, prose",
    "conduct t, conducted",
    "smart t, prose",
    "team t --debate, prose"
  })
  void itRuns(String line, String expected) {
    String model =
        """
        case $prompt in
          *"as a finding"*) echo '%s';;
          Split*) echo '{"parts": [{"name": "n", "description": "d"}]}';;
          *"<report"*) echo '{"answer": "conducted"}';;
          "You lead"*) echo '{"delegate": [{"backend": "b", "task": "t"}]}';;
          *) echo prose;;
        esac"""
            .formatted(answer(division()));
    lok.backend("a", model)
        .backend("b", model)
        .tool(
            "gh",
            """
        case "$1 $2" in
          "pr diff") git diff --cached;;
          "run view") echo log;;
          *) echo '{"url": "u", "statusCheckRollup": [{"name": "t", "conclusion": "FAILURE", "detailsUrl": "/actions/runs/1/job/2"}]}';;
        esac""");
    assertThat(lok.sh("lok " + line).exits(0).out()).contains(expected);
  }
}
