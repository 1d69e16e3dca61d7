package dev.lok.engine;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Noise;
import dev.lok.scenario.ScenarioTest;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Random text in random quoting contexts, on a real shell.
class ShellValuesTest extends ScenarioTest {
  /// `@` is the placeholder. Each prints the value between angle brackets.
  private static final List<String> CONTEXTS =
      List.of(
          "printf '<%s>' @",
          "printf '<%s>' '@'",
          "printf '<%s>' \"@\"",
          "printf %s '<'@\">\"",
          "x=@; printf '<%s>' \"$x\"",
          "printf %s \"$(printf '<%s>' '@')\"",
          "printf %s \"`printf '<%s>' @`\"",
          "printf '<%s>' \"${unset:-@}\"",
          "case a in a) printf '<%s>' '@';; esac",
          "# it's a comment, @\nprintf '<%s>' @",
          "printf %s \"$(cat <<EOF\n<@>\nEOF\n)\"",
          "printf %s \"$(cat <<'EOF'\n<@>\nEOF\n)\"",
          "x=$(cat <<-\"END\"\n\t<@>\n\tEND\n); printf %s \"$x\"",
          "printf '<%s>' {{ args.NAME | shell_escape }}");

  @ParameterizedTest
  @ValueSource(strings = {"", "env -i PATH=$PATH sh -c '{cmd}'", "bash -c \"{cmd}\"", "env {cmd}"})
  void arriveExactlyAndNeverRun(String wrapper) {
    var random = new Random(wrapper.length());
    var workflow = new StringBuilder();
    var arguments = new ArrayList<>(List.of("--json"));
    var expected = new LinkedHashMap<String, String>();
    for (int i = 0; i < 150; i++) {
      String value =
          Noise.of(
              random,
              10,
              "'",
              "\"",
              "`touch ran`",
              "$(touch ran)",
              "; touch ran; ",
              "\\",
              "\n",
              "\nEOF\n",
              "\t",
              " ",
              "$HOME",
              "*",
              "{{ 1 }}",
              "{cmd}",
              "é😀",
              "-n",
              "%s",
              "#",
              ")",
              "}");
      int count = random.nextInt(1, 4);
      String script =
          random
              .ints(count, 0, CONTEXTS.size())
              .mapToObj(CONTEXTS::get)
              .collect(joining("\n"))
              .replace("@", "{{ args.NAME }}")
              .replace("NAME", "v" + i);
      workflow.append("[[steps]]\nname = 's" + i + "'\nrun = " + TomlText.quote(script) + "\n");
      arguments.add("v" + i + "=" + value);
      expected.put("s" + i, ("<" + value + ">").repeat(count));
    }
    lok.config("[defaults]\ncommand_wrapper = " + TomlText.quote(wrapper));

    List<Json> steps =
        run(workflow.toString(), arguments.toArray(String[]::new))
            .exits(0)
            .json()
            .get("steps")
            .items();

    assertThat(steps.stream().map(step -> step.get("output").string()))
        .containsExactlyElementsOf(expected.values());
    assertThat(lok.path("ran")).doesNotExist();
    assertThat(lok.path("../tmp")).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "env {cmd}"})
  void passAtAnySize(String wrapper) {
    lok.config("[defaults]\ncommand_wrapper = '" + wrapper + "'");
    run("[[steps]]\nname = 'a'\nrun = \"printf %s '{{ arg.1 }}' | wc -c\"", "é'".repeat(1_000_000))
        .prints("3000000");
  }

  @Test
  void arithmeticTakesWholeNumbersOnly() {
    String workflow = "[[steps]]\nname = 'a'\nrun = 'echo $(( {{ arg.1 }} + 1 ))'";
    run(workflow, "41").prints("42");
    run(workflow, "a[$(touch ran)]").exits(1).says("arithmetic takes a whole number");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo {{ arg.1 | raw }}",
        "{{ arg.1 }}",
        "eval {{ arg.1 }}",
        "sh -c \"ls {{ arg.1 }}\"",
        "ssh host ls {{ arg.1 }}"
      })
  void validateWarnsWhereAValueRunsAfterAll(String script) {
    lok.workflow("[[steps]]\nname = 'a'\nrun = '" + script + "'")
        .run("validate", "w.toml")
        .exits(0)
        .says("warning:", "as code", "w.toml:3:");
  }
}
