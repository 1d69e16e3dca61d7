package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ShellStepTest extends ScenarioTest {
  @Test
  void shellIncludesStderrAndRunDoesNot() {
    run("steps = [{ name = 'a', shell = 'echo two >&2; echo one' }]").prints("one\ntwo");
    run("steps = [{ name = 'a', type = 'shell', run = 'echo two >&2; echo one' }]").prints("one");
  }

  @Test
  void takesStdinAndVariables() {
    run(
            "steps = [{ name = 'a', run = 'cat; echo \" $X\"', stdin = '{{ arg.1 }}', env = { X = '{{ arg.2 }}' } }]",
            "in",
            "$(no)")
        .prints("in $(no)");
  }

  @Test
  void retriesUntilItSucceeds() {
    run("steps = [{ name = 'a', retries = 5, retry_delay = 1, run = 'echo x >>tries; [ $(wc -l <tries) -ge 3 ]' }]")
        .exits(0);
    assertThat(lok.read("tries")).hasLineCount(3);
  }

  @Test
  void aTimeoutEndsOrphansDaemonsAndThoseThatIgnoreIt() {
    run("""
        [[steps]]
        name = "a"
        timeout = "2s"
        run = '''
        (sleep 600 & echo $! >orphan)
        (setsid sleep 600 & echo $! >daemon)
        sh -c 'trap "" TERM; echo $$ >stubborn; while :; do sleep 1; done' &
        trap 'touch cleaned; exit' TERM
        wait
        '''
        """)
        .exits(1)
        .says("timeout error");
    assertThat(List.of("orphan", "stubborn")).noneMatch(lok::isRunning);
    assertThat(lok.path("cleaned")).exists();
    // Only its variable gives the daemon away, and macOS may hide those of its own `sleep`.
    if (OS.LINUX.isCurrentOs()) {
      assertThat(lok.isRunning("daemon")).isFalse();
    }
  }

  @Test
  void aBackgroundChildDoesNotHoldTheStep() {
    run("""
        steps = [
          { name = "serve", run = "sleep 600 & echo $!" },
          { name = "stop", run = "kill {{ steps.serve.output }} && echo it was still there" },
        ]
        """)
        .prints("it was still there");
  }

  @Test
  void endlessOutputIsRefused() {
    run("steps = [{ name = 'a', run = 'yes' }]").exits(1).says("limit of 64 MiB");
  }

  @Test
  void aKeyThatAFailingScriptPrintsIsHidden() {
    lok.env("OPENAI_API_KEY", "sk-made-up-123456");
    assertThat(
            run("steps = [{ name = 'a', run = 'echo $OPENAI_API_KEY >&2; false' }]").exits(1).err())
        .contains("***")
        .doesNotContain("sk-made");
  }

  @Test
  void aScriptRunsInTheFolderAsTheStepsBeforeItLeftIt() {
    lok.file(
            "sub/w.toml",
            """
        steps = [{ name = 'a', run = 'd=$PWD; cd ..; mv sub old; mkdir "$d"' },
                 { name = 'b', depends_on = 'a', stdin = 'fed', run = 'cat >here; true' },
                 { name = 'c', depends_on = 'b', run = "true\\nnosuchcommand" },
                 { name = 'd', depends_on = 'c', run = 'touch never' }]
        """)
        .run("-C", "sub", "run", "w.toml")
        .exits(1)
        // The `sh` of macOS counts these lines from 0.
        .says("exit code 127", (OS.MAC.isCurrentOs() ? 1 : 2) + ": nosuchcommand");
    assertThat(lok.sh("ls sub; cat sub/here").out()).isEqualTo("here\nfed");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "It reads /proc")
  void aLaterScriptIsNotInTheProcessList() {
    run("""
        steps = [{ name = 'a', run = 'sleep 0.5; cat /proc/[0-9]*/cmdline >seen; true' },
                 { name = 'b', depends_on = 'a', run = 'echo not-started-yet' }]
        """)
        .exits(0);
    assertThat(lok.sh("grep -ac 'sleep 0.5; cat' seen; grep -ac not-started-yet seen").out())
        .isEqualTo("1\n0\n");
  }
}
