package dev.lok.cli;

import static dev.lok.cli.CommandTreeTest.words;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.cli.shared.GlobalFlags;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/// Flags' values, `help`, and which word an error blames.
final class LineCheckTest extends ScenarioTest {
  @Test
  void everyFlagThatTakesTextTakesAnyText() {
    int tried = 0;
    for (CommandLine command : Help.all(CommandTree.whole()).skip(1).toList()) {
      List<String> path = Help.pathOf(command);
      for (OptionSpec option : command.getCommandSpec().options()) {
        if (option.auxiliaryTypes()[0] != String.class
            || (option.inherited() && !List.of("run", "skill").contains(path.getLast()))) {
          continue;
        }
        String flag = option.longestName();
        for (String value : List.of("run", "add", "help", "-v is verbose", "--odd")) {
          // An optional value must follow an equals sign.
          List<String> words =
              option.arity().min() == 0 ? List.of(flag + "=" + value) : List.of(flag, value);
          assertThat(read(command, flag, words)).as(path + flag).contains(value);
        }
        for (String value : List.of("-v", "--json", "--", "--help", "\0x")) {
          assertThat(read(command, flag, List.of(flag + "=" + value)))
              .as(path + flag)
              .contains(value);
        }
        tried++;
      }
    }
    assertThat(tried).isGreaterThan(100);
  }

  @Test
  void aFolderAndATeamMayHaveTheNamesOfCommands() {
    lok.config("[teams.ci]\ndescription = 'The build machines'")
        .file("spec/w.toml", "steps = [{ name = 'a', run = 'echo {{ team }}' }]");
    for (String line :
        List.of(
            "-q -C spec --team ci run w.toml",
            "-qCspec --team=ci run w.toml",
            "workflow -qC spec --team ci run w.toml")) {
      lok.run(words(line)).prints("ci");
    }
  }

  @Test
  void aValueWithADashReachesTheModelAndLaterFlagsStayFlags() {
    lok.replying("a", "ok")
        .file("--json", "from a file")
        .run("ask", "--system", "-v means verbose", "why", "-5", "--file=--json", "-q")
        .prints("ok");
    assertThat(lok.prompts("a").getFirst()).contains("-v means verbose", "why -5", "from a file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    ask x --system | `--system` needs a value | see `lok ask --help`
    ask --system -v x | `--system` needs a value, but `-v` follows it | if that is the value, write `--system=-v`
    run x -o -qv | `-o` needs a value, but `-qv` follows it | if that is the value, write `-o=-qv`
    run x -o --max-calls=1 | `-o` needs a value, but `--max-calls=1` follows it | if that is the value, write `-o=--max-calls=1`
    ask --model -- x | `--model` needs a value, but `--` follows it | if that is the value, write `--model=--`
    --team doctor | `--team` takes `doctor` as its value, and no command follows | write the value after `--team`, and then the command
    -C run w.toml | `-C` takes `run` as its value, and no command follows | write the value after `-C`, and then the command
    -C spec rnu w.toml | there is no command `rnu` | did you mean `run`?
    workflwo run | there is no command `workflwo` | did you mean `workflow`?
    skil add x --all | there is no command `skil` | did you mean `skill`?
    skill ad list | there is no command `ad` | did you mean `add`?
    help skill ad | there is no command `ad` | did you mean `add`?
    hlep | there is no command `hlep` | did you mean `help`?
    revew | there is no command `revew` | did you mean `review`?
    skill rm x | there is no command `rm` | did you mean `remove`?
    resume | there is no command `resume` | did you mean `lok runs resume`?
    tour | there is no command `tour` | did you mean `lok run tour`?
    xyzzy | there is no command `xyzzy` | `lok help` lists the commands
    cache xyzzy | there is no command `xyzzy` | choose from: clear
    pr --coment | there is no flag `--coment` | did you mean `--comment`?
    run x -output json | there is no flag `-output` | did you mean `--output`?
    run x --count 1 | there is no flag `--count` | write a workflow's argument as `count=VALUE`; `lok run NAME --help` lists them
    run list | there is no workflow `list` | did you mean `lok workflow list`, or `lok runs list` for earlier runs?
    run undo | there is no workflow `undo` | did you mean `lok runs undo`?
    doctor -x | there is no flag `-x` | see `lok doctor --help`
    ask --modle a -- --help | there is no flag `--modle` | did you mean `--model`?
    -b a ask x | `-b` must come after its command | write it after `lok ask`
    -- run tour | `--` must come after the command | write the command first; everything after `--` is read as plain text
    --output jsn run x | --output cannot be `jsn` here | did you mean `json`?
    -o out.md run x | -o cannot be `out.md` here | choose from: json, quiet, console; a file's name goes after the command
    doctor now | unexpected argument `now` | see `lok doctor --help`
    pr | missing required argument: `PR` | see `lok pr --help`
    """)
  void theFirstWrongWordIsBlamed(String line, String message, String help) {
    lok.run(words(line)).exits(2).stderr("error: " + message + "\nhelp: " + help + "\n");
  }

  @Test
  void aProjectsWorkflowIsSuggestedToo() {
    lok.file(".lok/workflows/deploy.toml", "steps = [{ name = 'a', run = 'true' }]")
        .run("deploy")
        .exits(2)
        .says("did you mean `lok run deploy`?");
  }

  @Test
  void everySuggestedWordExists() {
    assertThat(Help.otherWords().values())
        .allMatch(
            word ->
                Help.all(CommandTree.whole())
                    .anyMatch(
                        each ->
                            each.getSubcommands().containsKey(word)
                                || each.getCommandSpec().optionsMap().containsKey(word)));
  }

  @ParameterizedTest
  @CsvSource({
    "help, --help",
    "help run, run --help",
    "help skill add, skill add --help",
    "skill help add, skill add --help",
    "help run tour, run tour --help",
    "help --json mcp, mcp --help --json"
  })
  void helpIsAWordAsWellAsAFlag(String line, String same) {
    assertThat(lok.run(words(line)).exits(0).out()).isEqualTo(lok.run(words(same)).exits(0).out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--output json run w.toml",
        "--output=json run w.toml",
        "-o json workflow run w.toml"
      })
  void theOutputModeMayStandBeforeTheCommand(String line) {
    lok.workflow("steps = [{ name = 'a', run = 'echo done' }]");
    assertThat(lok.run(words(line)).exits(0).json().get("output").string()).isEqualTo("done");
    lok.run(words(line.replace("json", "quiet"))).prints("done").stderr("");
    Ending typo = lok.run(words(line + " --typo")).exits(2);
    assertThat(typo.json().get("status").string()).isEqualTo("error");
  }

  @Test
  void aCommandWithNoOutputFileTakesTheModeToo() {
    assertThat(lok.run("roles", "--output", "json").json().get("status").string()).isEqualTo("ok");
  }

  /// The values that the flag has once these words are added to the command's example.
  private static List<String> read(CommandLine command, String flag, List<String> given) {
    var line = new ArrayList<>(List.of(words(Help.example(command).substring("lok ".length()))));
    // A group's flags go before the command below it.
    line.addAll(
        command.getSubcommands().isEmpty() ? line.size() : Help.pathOf(command).size(), given);
    Object value =
        CommandTree.parse(line, new GlobalFlags(), new UsageErrors(List::of))
            .getCommandSpec()
            .findOption(flag)
            .getValue();
    return value instanceof List<?> all
        ? all.stream().map(String::valueOf).toList()
        : List.of((String) value);
  }
}
