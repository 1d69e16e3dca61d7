package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// The help pages and man pages that the build writes.
class GeneratedHelpTest extends ScenarioTest {
  @Test
  void theFirstPageGivesEachEverydayCommandOneLineAndThenNamesTheRest() {
    List<String> page = lok.run("--help").exits(0).out().lines().toList();
    int more = page.indexOf("More commands:");
    assertThat(page.subList(page.indexOf("Everyday commands:") + 1, more - 1))
        .map(line -> line.strip().split(" ", -1)[0])
        .isEqualTo(CommandTree.EVERYDAY);
    assertThat(
            page.subList(more + 1, page.indexOf("Options:") - 1).stream()
                .flatMap(line -> Stream.of(line.replaceFirst(".*:", "").strip().split(", ?", 0))))
        .containsExactlyInAnyOrderElementsOf(
            CommandTree.whole().getSubcommands().keySet().stream()
                .filter(name -> !CommandTree.EVERYDAY.contains(name))
                .toList());
    assertThat(page).allMatch(line -> line.length() <= 80);
  }

  @Test
  void aGroupsCommandsComeBeforeItsOptions() {
    assertThat(lok.run("runs", "--help").out())
        .containsSubsequence("$ lok runs list", "Commands:", "  undo ", "Options:");
  }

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
