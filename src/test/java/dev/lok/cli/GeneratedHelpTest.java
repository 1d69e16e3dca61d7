package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/// The help pages and man pages that the build writes.
class GeneratedHelpTest extends ScenarioTest {
  @Test
  void theStoredPageOfACommandIsItsHelpWithAndWithoutColour() {
    Map<String, String> files = HelpGenerator.resources();
    List<String> path = List.of("skill", "add");
    String help = lok.run("skill", "add", "--help").exits(0).out();
    assertThat(files.get(Help.fileOf(path, false))).isEqualTo(help);
    assertThat(files.get(Help.fileOf(path, true))).contains("\u001b[", "--all");
  }

  @Test
  void aManPageHasTheCommandsOwnOptionsWithTheirDashesEscaped() {
    assertThat(HelpGenerator.manPages().get("lok-skill-add.1"))
        .startsWith(".TH LOK-SKILL-ADD 1")
        .containsSubsequence(
            ".SH SYNOPSIS\n\\&lok skill add [OPTIONS]",
            ".SH ARGUMENTS",
            ".SH OPTIONS",
            "\\-\\-all",
            ".SH EXAMPLE")
        .doesNotContain("\\-\\-verbose", ".SH COMMANDS");
  }

  @Test
  void noTextOfAManPageCanBeReadAsARoffRequest() {
    Map<String, String> pages = HelpGenerator.manPages();
    assertThat(pages.get("lok.1")).contains(".SH COMMANDS", "lok\\-skill(1)", "\\-\\-verbose");
    assertThat(pages.values().stream().flatMap(String::lines))
        .allMatch(line -> line.matches("\\.(TH|SH) .*|\\.TP|\\.B|\\\\&.*|lok\\(1\\).*"));
  }
}
