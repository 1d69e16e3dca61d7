package dev.lok.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NestingTest extends ScenarioTest {
  private static final String REASON = "the JSON is nested more than 100 deep";

  private static String nested(int depth) {
    return "[".repeat(depth) + "]".repeat(depth);
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "json_array", "jsonl"})
  void anOutputIsRefusedForItsDepth(String format) {
    String workflow = "steps = [{ name = 'a', run = 'cat f', output_format = '" + format + "' }]";
    lok.file("f", nested(100));
    run(workflow).exits(0);
    lok.file("f", nested(101) + "\n[1]");
    run(workflow).exits(1).says(REASON);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run = 'echo {{ steps.a.facts }}'",
        "run = 'echo {{ steps.a.output.facts }}'",
        "type = 'store', prompt = '{{ steps.a.output }}'"
      })
  void aLaterStepGivesTheSameReason(String step) {
    lok.file("f", "{\"facts\": " + nested(150) + "}");
    run("steps = [{ name = 'a', run = 'cat f' }, { name = 'b', " + step + " }]")
        .exits(1)
        .says(REASON);
  }

  @Test
  void soDoALoopAnArgumentAndAReview() {
    run("steps = [{ name = 'a', for_each = 'arg.1', run = 'true' }]", nested(150)).says(REASON);
    run(
            "args.list = { default = [] }\nsteps = [{ name = 'a', run = 'true' }]",
            "list=" + nested(150))
        .exits(2)
        .says(REASON);
    lok.replying("m", "{\"findings\": " + nested(150) + "}");
    run("steps = [{ name = 'a', prompt = 'x', consensus = 'findings' }]").exits(1).says(REASON);
  }

  @Test
  void soDoesASchemaInAString() {
    run("steps = [{ name = 'a', run = 'true', output_schema = '" + nested(150) + "' }]")
        .exits(2)
        .says(REASON);
  }

  @Test
  void bracketsInAStringAreNoNesting() {
    assertThat(JsonFinder.nestingProblem("[\"" + nested(150) + "\"]")).isEmpty();
  }
}
