package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.cli.shared.GlobalFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.startup.FastArgumentParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/// Holds the quick reader of command lines to what picocli makes of the same line.
final class FastArgumentParserTest {
  private static final List<String> WORDS =
      List.of(
          "a", "b c", "", "7", "007", "0.5", "-3", "--", "-", "add", "run", "list", "x=y", "@f",
          "${HOME}", "true");

  @Test
  void whateverItReadsIsReadAsPicocliDoes() {
    var dice = new Random(1);
    int taken = 0;
    for (CommandLine command : Help.all(CommandTree.whole()).skip(1).toList()) {
      List<String> flags =
          List.copyOf(new TreeSet<>(command.getCommandSpec().optionsMap().keySet()));
      for (int round = 0; round < 40; round++) {
        var line = new ArrayList<>(Help.pathOf(command));
        for (int more = dice.nextInt(5); more > 0; more--) {
          int at = dice.nextInt(8) == 0 ? dice.nextInt(line.size() + 1) : line.size();
          line.add(at, WORDS.get(dice.nextInt(WORDS.size())));
          if (dice.nextBoolean()) {
            line.set(
                at,
                flags.get(dice.nextInt(flags.size()))
                    + (dice.nextInt(4) == 0 ? "=" + line.get(at) : ""));
          }
        }
        taken += agrees(line) ? 1 : 0;
      }
    }
    assertThat(taken).isGreaterThan(500);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run review main base=x --max-calls 3 --max-cost 0.50 -b a -b b",
        "-C sub --json skill add ./kit --all -y --as tea",
        "arf graph -n 5",
        "completion bash -- run --",
        "run -- -- a",
        "run x -- -- a -- b",
        "ask a -- --",
        "diff -- -- x --",
        "-C spec --team ci run w.toml",
        "ask --system=-v --model=-- --role=--json x",
        "ask --backend=a --no-stdin -- -what"
      })
  void everydayLinesNeedNoPicocli(String line) {
    assertThat(agrees(List.of(line.split(" ")))).isTrue();
  }

  @Test
  void aLineThatIsLeftToPicocliChangesNoFlag() {
    var flags = new GlobalFlags();
    assertThat(FastArgumentParser.read(List.of("--json", "run", "x", "--typo"), flags)).isEmpty();
    assertThat(flags.json).isFalse();
  }

  /// False if the line is left to picocli.
  private static boolean agrees(List<String> line) {
    var quickFlags = new GlobalFlags();
    Optional<Subcommand> quick = FastArgumentParser.read(line, quickFlags);
    if (quick.isEmpty()) {
      return false;
    }
    var flags = new GlobalFlags();
    Object command = CommandTree.parse(line, flags, new UsageErrors(List::of)).getCommand();
    assertThat(List.of(quick.get(), quickFlags))
        .as(line.toString())
        .usingRecursiveComparison()
        .withStrictTypeChecking()
        .isEqualTo(List.of(command, flags));
    return true;
  }
}
