package dev.lok.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// What lok would ask of older kernels and of macOS. Neither is run here.
class OtherSystemsTest extends ScenarioTest {
  @ParameterizedTest
  @CsvSource({"1, Linux 5.19", "-38, offers no Landlock", "-95, switched off", "-1, error 1"})
  void aKernelThatCannotConfineIsExplained(int answer, String reason) {
    assertThat(Landlock.obstacleAt(answer).orElseThrow()).contains(reason);
  }

  @Test
  void aKernelIsAskedOnlyForTheRightsThatItKnows() {
    assertThat(Landlock.obstacleAt(2)).isEmpty();
    assertThat(Landlock.writeRights(2)).isEqualTo(0x3FF2);
    assertThat(Landlock.writeRights(3)).isEqualTo(0x7FF2);
  }

  /// An answer of macOS to `KERN_PROCARGS2`, with `|` for each NUL.
  private static byte[] answer(int arguments, String text) {
    return ((char) arguments + "|||" + text).replace('|', '\0').getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @CsvSource({
    "2, /bin/node|||node|a.js|MARK=1|B=2|, MARK=1|B=2|",
    "3, /bin/grep|grep||MARK=1|B=2|, B=2|",
    "2, /bin/sleep||||sleep|MARK=1|, ''",
    "2, /bin/sleep|sle, ''",
    "1, '', ''"
  })
  void aMacProcessIsMarkedByItsVariablesAndNotByItsArguments(
      int arguments, String text, String variables) {
    assertThat(ProcessTree.variablesIn(answer(arguments, text)).replace('\0', '|'))
        .isEqualTo(variables);
  }

  @Test
  void aMacProcessThatCannotBeReadHasNoVariables() {
    assertThat(ProcessTree.variablesIn(new byte[0])).isEmpty();
  }

  @Test
  void aMacCanConfineOnlyIfATrialSucceeds() {
    Path program = lok.path("../bin/sandbox-exec");
    assertThat(SandboxExec.obstacleOf(program)).contains("it has no " + program);
    lok.tool("sandbox-exec", "echo 'sandbox_apply: Operation not permitted' >&2; exit 71");
    assertThat(SandboxExec.obstacleOf(program).orElseThrow())
        .contains("inside another sandbox", "(sandbox_apply: Operation not permitted)");
    lok.file("../bin/sandbox-exec", "#!/absent\n");
    assertThat(SandboxExec.obstacleOf(program).orElseThrow()).contains("does not start");
    lok.tool("sandbox-exec", "shift 3; exec \"$@\"");
    assertThat(SandboxExec.obstacleOf(program)).isEmpty();
  }

  @Test
  void aPathNeverBecomesPartOfTheMacProfile() {
    assertThat(SandboxExec.prefix(List.of(Path.of("/a \"b\" (c)"), Path.of("/d"))))
        .containsExactly(
            "/usr/bin/sandbox-exec",
            "-D",
            "WRITABLE_0=/a \"b\" (c)",
            "-D",
            "WRITABLE_1=/d",
            "-p",
            "(version 1)(allow default)(deny file-write*)"
                + "(allow file-write* (subpath (param \"WRITABLE_0\")))"
                + "(allow file-write* (subpath (param \"WRITABLE_1\")))",
            "--");
  }
}
