package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class CompletionTest extends ScenarioTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    sk | skill
    he | help
    help wave ti | tick
    -C x skill sh | show
    skill show t | tea
    skill show tea t | ''
    skill remove x t | tea
    skill new t | ''
    skill add kit --skill t | ''
    run to | tour
    run -- --js | ''
    workflow eject to | tour
    wave run other c | chores
    wave new c | ''
    ask --skill t | tea
    ask --role def | default
    ask --team=ni | --team=night
    diff -b claude,code | claude,codex
    diff --backend=claude,code | --backend=claude,codex
    diff --fail | --fail-on
    runs show --js | --json
    completion z | zsh
    """)
  void wordsAreCompleted(String line, String found) {
    lok.file("~/.agents/skills/tea/SKILL.md", "Boil.")
        .file(".agents/skills/t$(x)/SKILL.md", "Odd.")
        .file(".lok/waves/chores.toml", "version = 1")
        .file("lok.toml", "[teams.night]");
    assertThat(String.join(" ", complete(line.split(" ")))).isEqualTo(found);
  }

  @Test
  void theProjectsRunsAreCompleted() {
    assertThat(complete("runs", "show", "")).isEmpty();
    lok.file("w.toml", "[[steps]]\nname = 'a'\nshell = 'true'\n");
    String id = lok.run("run", "--json", "w.toml").exits(0).json().get("run").string();
    assertThat(complete("runs", "show", "")).containsExactly(id);
    assertThat(complete("report", id.substring(0, 2))).containsExactly(id);
    assertThat(complete("ask", "--continue=")).containsExactly("--continue=" + id);
    assertThat(complete("ask", "--continue", "")).isEmpty();
    assertThat(complete("memory", "forget", "")).isEmpty();
  }

  @Test
  void everyCommandIsOffered() {
    assertThat(complete("")).containsAll(CommandTree.whole().getSubcommands().keySet());
  }

  private List<String> complete(String... words) {
    String[] line =
        Stream.concat(Stream.of("completion", "bash", "--"), Stream.of(words))
            .toArray(String[]::new);
    return lok.run(line).exits(0).out().lines().toList();
  }
}
