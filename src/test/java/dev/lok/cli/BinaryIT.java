package dev.lok.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// What only the packaged binary can show. `lok` on the PATH is a symlink to it.
class BinaryIT extends ScenarioTest {
  @Test
  void runsTheTourThroughASymlinkWithNoWarning() {
    assertThat(lok.sh("lok run -q tour").exits(0).stderr("").out()).contains("found no backend");
    assertThat(lok.sh("lok workflow list").exits(0).out()).contains("tour", "built-in");
    assertThat(lok.sh("lok --version").out()).matches("lok \\d+\\.\\d+\\.\\d+\n");
  }

  @Test
  void textSurvivesWithNoLocaleAndChildrenKeepTheirs() {
    lok.file(
            "é.toml",
            "steps = [{ name = 'a', run = 'echo {{ arg.1 }} ${LC_ALL-none} $(env | grep -c LOK_OUTER) >né' }]")
        .sh("lok run -q é.toml 日本語")
        .exits(0);
    assertThat(lok.read("né")).isEqualTo("日本語 none 0\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"})
  void optionsForOtherJavaProgramsStopNothingAndReachScripts(String name) {
    lok.workflow(
        "steps = [{ name = 'a', run = 'echo \"[${"
            + name
            + "-unset}]\"; env | grep LOK_OUTER; true' }]");
    lok.sh("lok run -q w.toml").prints("[unset]");
    for (String options :
        List.of(
            "-XX:+UseG1GC",
            "-Xmx32m  -Xms2g\t-Xmn1g -Xss1k '-XX:+UseZGC' *",
            "-javaagent:gone.jar -Xlog:gc -verbose:class -Xshare:on @gone -Djava.security.manager",
            "-Dquote=\"never closed",
            "")) {
      lok.env(name, options).sh("lok run -q w.toml").prints("[" + options + "]").stderr("");
    }
  }

  @Test
  void propertiesAndAHeapLimitStillReachLoksOwnJava() {
    lok.env("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Da=\"b  -XX:c\" -Xmx1g -Xms4g -Dhttps.proxyHost=p")
        .sh("lok --version")
        .exits(0)
        .stderr("Picked up JAVA_TOOL_OPTIONS: -Da=\"b  -XX:c\" -Xmx1g -Dhttps.proxyHost=p\n");
  }

  @Test
  void homeIsTheVariable() {
    lok.replying("a", "from the config in HOME")
        .sh("lok ask -q x")
        .prints("from the config in HOME");
  }

  @ParameterizedTest
  @CsvSource({"TERM, 143", "INT, 130"})
  void aSignalEndsEveryChildAndStillGivesOneDocument(String signal, int code) throws Exception {
    lok.workflow(
        """
        steps = [
          { name = "serve", run = "sleep 600 & echo $! >left" },
          { name = "wait", depends_on = "serve", run = "(sleep 600 & echo $! >new); mv new orphan; sleep 600" },
        ]
        """);
    // A build that runs in the background would hand down SIGINT as ignored.
    Process process =
        lok.start(
            "env --default-signal true 2>/dev/null && exec env --default-signal lok run --json w.toml; exec lok run --json w.toml");
    lok.awaitFile("orphan");
    new ProcessBuilder("/bin/sh", "-c", "kill -" + signal + " " + process.pid()).start().waitFor();

    Ending ending = lok.finish(process).exits(code);

    assertThat(ending.json().get("status").string()).isEqualTo("cancelled");
    assertThat(ending.statuses()).containsExactly("serve:ok", "wait:cancelled");
    assertThat(List.of("left", "orphan")).noneMatch(lok::isRunning);
    assertThat(lok.path("../tmp")).isEmptyDirectory();
  }

  @Test
  void stepsDoNotEatTheCallersStdin() {
    lok.workflow("steps = [{ name = 'a', run = 'cat' }]")
        .sh("echo kept | { lok run -q w.toml; cat; }")
        .prints("kept");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "macOS has no /dev/full")
  void aResultThatCannotBeWrittenIsNoSuccess() {
    lok.sh("lok --version >/dev/full")
        .exits(1)
        .stderr("error: the result could not be written to stdout\n");
  }

  @Test
  void aClosedStdinIsAnEmptyOne() {
    lok.replying("a", "fine").sh("lok ask -q x <&-").prints("fine").stderr("");
  }

  @Test
  void answersThatCameBeforeASignalAreShown() throws Exception {
    lok.replying("quick", "paid for")
        .backend("slow", "touch asked; sleep 600")
        .workflow(
            "steps = [{ name = 'a', backend = 'quick,slow', parallel = false, prompt = 'x' }]");
    Process process = lok.start("exec lok run -q w.toml");
    lok.awaitFile("asked");
    process.destroy();
    lok.finish(process).exits(143).stdout("── a\n=== quick ===\npaid for\n");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "It reads /proc")
  void theStartUpCacheMakesItselfAndIsIgnoredWhenDamaged() {
    String cache = "$(find ~/.cache -name runs.aot ! -path '*/busy/*')";
    lok.workflow("steps = [{ name = 'a', run = 'echo ran' }]")
        .sh("lok run -q w.toml; ls ~/.cache/lok ~/.cache/lok/native")
        .exits(0);
    assertThat(lok.read("../out")).doesNotContain("start").containsPattern("sqlite-\\d");
    // A copy, so that its time can be changed.
    lok.env("CI", "")
        .sh(
            "cp \"$(command -v lok)\" ../bin/lok; hash -r; lok agents; until find ~/.cache -name skills.aot.whole | grep -q .; do sleep 0.2; done")
        .exits(0);
    // The JVM keeps a cache mapped only if it has accepted it.
    lok.env("CI", "true")
        .tool(
            "mapped",
            "p=$PPID; while [ $p -gt 1 ] && ! grep -q libjvm /proc/$p/maps; do read -r _ _ _ p _ </proc/$p/stat; done\n"
                + "grep -o '[a-z]*\\.aot' /proc/$p/maps | sort -u")
        .file("mapped.toml", "steps = [{ name = 'a', run = 'mapped' }]");
    assertThat(
            lok.sh("lok skill new tea; EDITOR='mapped >seen' lok skill edit tea; cat seen").out())
        .contains("skills.aot");
    lok.sh("JAVA_TOOL_OPTIONS=-XX:+UseG1GC lok run -q mapped.toml").prints("runs.aot");
    String cached = "lok run -q mapped.toml | grep -c runs.aot";
    lok.sh("cp -p ../bin/lok was; touch -t 202001010000 ../bin/lok; " + cached).stdout("0\n");
    lok.sh("touch -r was ../bin/lok; " + cached).stdout("1\n");
    lok.sh(
            "rm -f copy; cp "
                + cache
                + " copy; { head -c 5000000 copy; yes | head -c 100000; tail -c +5100001 copy; } >damaged; mv damaged "
                + cache
                + "; lok run -q w.toml")
        .prints("ran")
        .stderr("");
  }

  @Test
  void storedHelpIsWhatTheCommandsSay() {
    assertThat(lok.sh("lok skill add -h").exits(0).out())
        .isEqualTo(lok.run("skill", "add", "--help").out())
        .isEqualTo(lok.sh("lok help skill add").exits(0).out());
  }

  @Test
  void bashCompletesThroughItsScript() {
    lok.replying("alpha", "x")
        .file(
            "t.sh",
            """
    eval "$(lok completion bash)"
    COMP_WORDS=(lok ask --backend = claude,al); COMP_CWORD=4; _lok; echo "${COMPREPLY[@]}"
    COMP_WORDS=(lok ask --backend=al); COMP_CWORD=2; _lok; echo "${COMPREPLY[@]}"
    """)
        .sh("bash t.sh")
        .prints("claude,alpha\nalpha");
  }

  @Test
  void aShortRunNeedsNeitherPicocliNorTheGeneratedMethodsOfARecord() {
    lok.file("w.toml", "[[steps]]\nname = 'a'\nshell = 'true'\n")
        .sh("\"$JAVA_HOME/bin/java\" -verbose:class -jar \"$(command -v lok)\" run w.toml >classes")
        .exits(0);
    assertThat(lok.read("classes"))
        .contains("ShellRunner")
        .doesNotContain("picocli.CommandLine ", "java.lang.runtime.ObjectMethods ");
  }

  @Test
  void completionNeedsNoPicocli() {
    lok.sh(
            "\"$JAVA_HOME/bin/java\" -verbose:class -jar \"$(command -v lok)\" completion bash -- do -- >classes")
        .exits(0);
    assertThat(lok.read("classes")).contains("--verify").doesNotContain("picocli.CommandLine ");
  }

  @Test
  void helpLoadsNoHeavyLibrary() {
    lok.sh("\"$JAVA_HOME/bin/java\" -verbose:class -jar \"$(command -v lok)\" --help >classes")
        .exits(0);
    assertThat(lok.read("classes"))
        .contains("Review code:")
        .doesNotContain(
            "picocli", "org.tomlj", "tools.jackson", "com.networknt", "HttpURLConnection ");
  }
}
