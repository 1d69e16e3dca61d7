package dev.lok.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.cli.shared.GlobalFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.SourceFile;
import dev.lok.json.Json;
import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.toml.TomlText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/// Holds every command to the conventions that programs rely on.
final class CommandTreeTest extends ScenarioTest {
  /// It never ends, like the stdin that an agent leaves open.
  private static final InputStream IDLE =
      new InputStream() {
        @Override
        public int read() throws IOException {
          try {
            new CountDownLatch(1).await();
            return -1;
          } catch (InterruptedException e) {
            throw new IOException(e);
          }
        }

        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
          return read();
        }
      };

  @Test
  void everyCommandFailsWithOneDocument() {
    lok.stdin(IDLE);
    for (String command : commands().toList()) {
      for (String flag : List.of(" --no-such-flag", " --dir nowhere")) {
        Ending ending = lok.run(words(command + flag + " --json")).exits(2);
        assertThat(ending.json().get("error").get("message").string()).as(command).isNotEmpty();
      }
      if (command.equals("ui")) {
        continue; // It serves until it is stopped. UiCommandTest reads its document.
      }
      Ending bare = lok.run(words(command + " --json"));
      assertThat(bare.json().get("status").string())
          .as(command)
          .isIn(
              switch (bare.code()) {
                case 0 -> List.of("ok");
                case 2 -> List.of("error");
                default -> List.of("error", "failed");
              });
      assertThat(bare.json().get("error").isNull()).as(command).isEqualTo(bare.code() == 0);
      assertThat(bare.err()).as(command).doesNotContain("lok has a bug");
    }
  }

  @Test
  void everyCommandSucceedsWithOneDocument() throws IOException {
    List<String> lines = oneUseOfEachCommand();
    assertThat(lines)
        .allSatisfy(
            line ->
                assertThat(lok.run(words("--json " + line)).exits(0).json().get("status").string())
                    .isEqualTo("ok"));
    // These never end.
    assertThat(
            commands()
                .filter(
                    command ->
                        lines.stream()
                            .noneMatch(
                                line ->
                                    (line + " ").startsWith(command + " ")
                                        && !command.equals("mcp"))))
        .containsExactlyInAnyOrder("mcp", "ui", "wave watch");
  }

  @Test
  void everyCommandThatRunsAWorkflowHasADryRunThatDoesNothing() throws IOException {
    var lines = new ArrayList<>(oneUseOfEachCommand());
    lines.addAll(
        lines.indexOf("skill check"),
        List.of(
            "skill check tea --infer",
            "pr 7 --comment",
            "fix 7 --comment -o fix.md",
            "hunt --issues -y"));
    int previews = 0;
    for (String line : lines) {
      Map<Path, String> before = files();
      Ending dry = lok.run(words("--json " + line + " --dry-run"));
      Map<Path, String> after = files();
      // A wave's dry run reads the repository, and may cache what it has read.
      List.of(before, after)
          .forEach(
              all -> all.keySet().removeIf(file -> file.toString().contains("/.cache/lok/waves/")));
      // The line itself shows whether it runs a workflow, so a new command needs no entry here.
      // `runs logs` and `wave logs` only repeat the events of an earlier run.
      if (lok.run(words("--events " + line)).out().contains("\"run_started\"")
          && !line.contains(" logs")) {
        assertThat(dry.exits(0).json().get("dry_run").isTrue()).as(line).isTrue();
        assertThat(before.keySet()).as(line).allMatch(after::containsKey);
        assertThat(after.keySet())
            .as(line)
            .allMatch(file -> after.get(file).equals(before.get(file)));
        previews++;
      }
    }
    assertThat(previews).isGreaterThan(20);
  }

  @Test
  void aDryRunNeedsNoBackendOrConsentAndMakesNoWorktree() {
    lok.file("lok.toml", "[backends.theirs]\ncommand = 'touch'\nargs = ['ran']")
        .workflow("steps = [{ name = 'a', run = 'touch ran' }]")
        .sh("git init -q && git add -A && git commit -qm one")
        .exits(0);
    for (String line : List.of("ask x", "debate x", "hunt", "run w.toml --worktree")) {
      assertThat(lok.run(words(line + " --dry-run")).exits(0).out()).contains("Nothing was run");
    }
    lok.sh("git status --porcelain; git branch").prints("* main");
    lok.run("skill", "check", "--fix", "--dry-run").exits(2).says("go with --infer");
  }

  @Test
  void aTopLevelCommandsClassIsNamedAfterIt() {
    CommandTree.whole()
        .getSubcommands()
        .forEach(
            (name, command) ->
                assertThat(command.getCommandName())
                    .as(
                        "the name in the @Command of %s",
                        command.getCommandSpec().userObject().getClass())
                    .isEqualTo(name));
  }

  @Test
  void onlyTheCommandsThatALineNamesAreBuilt() {
    CommandLine chosen =
        CommandTree.parse(
            List.of("diff", "--unstaged"), new GlobalFlags(), new UsageErrors(List::of));
    assertThat(chosen.getParent().getSubcommands()).containsOnlyKeys("diff");
  }

  @Test
  void everyCommandHasAnExampleOfItselfThatParses() {
    assertThat(Help.all(CommandTree.whole()).skip(1))
        .allSatisfy(
            command -> {
              String example = Help.example(command);
              assertThat(example + " ").startsWith(command.getCommandSpec().qualifiedName() + " ");
              assertThat(CommandTree.whole().parseArgs(words(example.substring(4))).errors())
                  .isEmpty();
            });
  }

  @Test
  void helpShowsACommandsExample() {
    assertThat(lok.run("help", "runs", "list").out()).contains("$ lok runs list --all\n");
    assertThat(HelpGenerator.manPages().get("lok-runs-list.1")).contains("lok runs list \\-\\-all");
  }

  @Test
  void theManualNamesNoFlagThatIsGone() throws IOException {
    var manual = new StringBuilder(Files.readString(Path.of("README.md")));
    try (Stream<Path> files = Files.walk(Path.of("docs"))) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        // The guide to migrating and the pages on presets and working CLIs name the flags of other
        // programs.
        if (!page.getFileName()
            .toString()
            .matches(".*migrat.*|presets\\.md|agent-clis-at-work\\.md")) {
          manual.append(Files.readString(page));
        }
      }
    }
    List<String> flags =
        Help.all(CommandTree.whole())
            .flatMap(each -> each.getCommandSpec().optionsMap().keySet().stream())
            .toList();
    assertThat(
            Pattern.compile("(?:`|\\blok [\\w ]*)(--[a-z][a-z-]*)")
                .matcher(manual)
                .results()
                .map(found -> found.group(1))
                .distinct())
        .isSubsetOf(flags);
  }

  /// Sets up a project, and gives lines that succeed there in this order.
  private List<String> oneUseOfEachCommand() throws IOException {
    Json tour =
        TomlText.parse(
                new SourceFile(
                    "tour", Files.readString(Path.of("src/test/resources/every-command.toml"))))
            .toJson();
    tour.get("files").fields().forEach((name, text) -> lok.file(name, text.string()));
    tour.get("tools").fields().forEach((name, text) -> lok.tool(name, text.string()));
    List.of("a", "b").forEach(name -> lok.backend(name, tour.get("model").string()));
    lok.env("EDITOR", "cat").stdin(IDLE).sh(tour.get("setup").string()).exits(0);
    return tour.get("commands").texts();
  }

  /// The project, the home and the logs of the backends and of `gh`, with each file's bytes.
  private Map<Path, String> files() throws IOException {
    var files = new TreeMap<Path, String>();
    try (Stream<Path> all = Files.walk(lok.path("..").normalize())) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(file, Files.readString(file, ISO_8859_1));
      }
    }
    return files;
  }

  static String[] words(String line) {
    return Pattern.compile("\"([^\"]*)\"|\\S+")
        .matcher(line)
        .results()
        .map(word -> requireNonNullElse(word.group(1), word.group()))
        .toArray(String[]::new);
  }

  private static Stream<String> commands() {
    return Help.all(CommandTree.whole())
        .filter(each -> each.getCommand() instanceof Subcommand)
        .map(each -> String.join(" ", Help.pathOf(each)));
  }
}
