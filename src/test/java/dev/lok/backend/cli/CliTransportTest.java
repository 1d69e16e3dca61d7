package dev.lok.backend.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.AgentOptions;
import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Conversation;
import dev.lok.backend.call.Effort;
import dev.lok.backend.call.RecordingListener;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Request;
import dev.lok.backend.call.ToolCall;
import dev.lok.config.BackendSettings;
import dev.lok.config.Preset;
import dev.lok.process.Confinement;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ShellWords;
import dev.lok.project.Workspace;
import dev.lok.scenario.ScenarioTest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Checks how a request's agent options reach a CLI, and what lok reads from its events.
class CliTransportTest extends ScenarioTest {
  private static final String NOTES_ARGS = "echo \"$@\" >\"$BOX/args\"; ";

  private final RecordingListener listener = new RecordingListener();
  private final Map<String, CliTransport> transports = new HashMap<>();

  @Test
  void anyProgramStartsInTheWorkspaceAndAwayFromTheUsersRepository() throws Exception {
    lok.env("GIT_DIR", "/elsewhere").backend("a", "pwd; echo \"${GIT_DIR-unset}\"");
    assertThat(send("a", working(Access.RUN)).text()).isEqualTo(lok.path("../work") + "\nunset\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          claude  | EDIT | --tools Read,Grep,Glob,Edit,Write --permission-mode acceptEdits | Bash
          claude  | RUN  | --tools Read,Grep,Glob,Edit,Write,Bash --allowedTools Bash      | dontAsk
          claude  | EDIT | --strict-mcp-config                | --no-session-persistence
          codex   | EDIT | -s workspace-write                 | read-only
          codex   | RUN  | -c approval_policy="never" -       | --ephemeral
          gemini  | EDIT | --approval-mode auto_edit          | default
          gemini  | RUN  | --approval-mode yolo               | auto_edit
          qwen    | EDIT | --allowed-tools Edit(./**),WriteFile(./**)      | run_shell_command
          qwen    | RUN  | WriteFile(./**) --allowed-tools run_shell_command | yolo
          pi      | EDIT | --tools read,grep,find,ls,edit,write      | bash
          pi      | RUN  | --tools read,grep,find,ls,edit,write,bash | --no-session
          agy     | READ | --mode plan                        | --add-dir
          agy     | EDIT | --mode accept-edits --add-dir /    | skip-permissions
          agy     | RUN  | --dangerously-skip-permissions     | plan
          cursor-agent | READ | --mode ask                    | --force
          cursor-agent | EDIT | --trust --force               | ask
          aider   | EDIT | --no-auto-commits                  | --dry-run
          copilot | EDIT | --allow-tool write                 | bash
          copilot | RUN  | list_bash --allow-tool shell       | view,grep,glob
          """)
  void accessChoosesTheFlags(String cli, Access access, String has, String lacks) throws Exception {
    lok.tool(cli, NOTES_ARGS);
    send(cli, working(access));
    assertThat(lok.read("../args")).contains(has).doesNotContain(lacks);
  }

  @Test
  void opencodeGetsItsFolderAndItsPermissions() throws Exception {
    lok.tool("opencode", NOTES_ARGS + "echo \"$OPENCODE_CONFIG_CONTENT\" >config");
    send("opencode", working(Access.EDIT));
    assertThat(lok.read("../args")).contains("--dir " + lok.path("../work"));
    assertThat(lok.read("../work/config")).contains("\"edit\"").doesNotContain("\"bash\"");
    send("opencode", working(Access.RUN));
    assertThat(lok.read("../work/config")).contains("\"edit\"", "\"bash\":\"allow\"");
  }

  @Test
  void codexDropsItsOwnSandboxOnlyInsideLoks() throws Exception {
    assumeTrue(ProcessRunner.whyCannotConfine().isEmpty());
    lok.file("../work/.keep", "").tool("codex", "echo \"$@\" >args; touch ../escaped");
    Path work = lok.path("../work");
    var confined = new AgentOptions.Workplace("w", work, new Confinement(List.of(work)));
    send("codex", AgentOptions.DEFAULT.workingIn(confined, Access.RUN));
    assertThat(lok.read("../work/args"))
        .contains("-s danger-full-access")
        .doesNotContain("workspace-write");
    assertThat(lok.path("../escaped")).doesNotExist();

    send("codex", AgentOptions.DEFAULT.workingIn(confined, Access.READ));
    assertThat(lok.read("../work/args")).contains("-s read-only").doesNotContain("danger");
  }

  @Test
  void theStepsAccessReplacesTheUsersFlagAndSaysSoOnce() throws Exception {
    lok.tool("claude", NOTES_ARGS)
        .config(
            "[backends.claude]\nargs = ['--permission-mode=plan', '--allowedTools', 'WebFetch']");
    send("claude", working(Access.RUN));
    send("claude", working(Access.RUN));
    assertThat(lok.read("../args"))
        .contains("--permission-mode acceptEdits", "--allowedTools Bash", "--allowedTools WebFetch")
        .doesNotContain("plan");
    assertThat(listener.warnings).singleElement().asString().contains("`--permission-mode`");

    send("claude", AgentOptions.DEFAULT);
    assertThat(lok.read("../args")).contains("--permission-mode plan");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          claude   | --effort high
          codex    | -c model_reasoning_effort="high"
          opencode | --variant high
          pi       | --thinking high
          agy      | --effort high
          copilot  | --reasoning-effort high
          qwen     | "reasoning":{"effort":"high"}
          """)
  void effortIsPassedInEachClisTerms(String cli, String words) throws Exception {
    lok.tool(cli, NOTES_ARGS + "cat \"$QWEN_CODE_SYSTEM_SETTINGS_PATH\" >>\"$BOX/args\"");
    send(cli, new AgentOptions(Access.READ, null, Effort.HIGH, null, false, null));
    assertThat(lok.read("../args")).contains(words);
    assertThat(listener.warnings).isEmpty();
  }

  @Test
  void aCliThatTakesNoEffortSaysSoOnce() {
    lok.tool("gemini", replaying("gemini", "success"));
    String err =
        run("[[steps]]\nname = 's'\nfor_each = 'range(3)'\neffort = 'low'\nprompt = '{{ item }}'")
            .exits(0)
            .err();
    assertThat(err).containsOnlyOnce("backend `gemini` answers with its usual effort");
  }

  @ParameterizedTest
  @CsvSource({
    "claude,   --resume %s,   Write,       Bash",
    "codex,    resume %s -,   file_change, command_execution",
    "gemini,   --resume %s,   write_file,  run_shell_command",
    "opencode, --session %s,  write,       bash",
    "qwen,     --resume %s,   write_file,  run_shell_command",
    "pi,       --session %s,  write,       bash",
    "agy,      --conversation %s, write_to_file, run_command",
    "cursor-agent, --resume %s, write,     shell",
    "copilot,  --resume=%s,   create,      bash"
  })
  void aWorkingTurnGivesItsToolCallsAndASessionToResume(
      String cli, String resume, String writer, String shell) throws Exception {
    lok.tool(cli, NOTES_ARGS + replaying(cli, "work"));
    Reply reply = send(cli, working(Access.RUN));
    assertThat(reply.failure()).isNull();
    assertThat(reply.text()).isEqualToIgnoringNewLines("Done.");
    assertThat(listener.tools.stream().filter(ToolCall::isDone))
        .containsExactly(
            new ToolCall(writer, "notes.txt", true),
            new ToolCall(shell, "cp notes.txt ran.txt", true));
    assertThat(listener.tools).hasSize(cli.equals("opencode") ? 2 : 4);

    send(cli, resuming(requireNonNull(reply.session())));
    assertThat(lok.read("../args")).contains(resume.formatted(reply.session()));
    assertThat(send(cli, AgentOptions.DEFAULT).session()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"claude", "codex", "gemini", "opencode", "qwen", "copilot", "pi"})
  void aForgottenSessionIsToldApartFromOtherFailures(String cli) throws Exception {
    lok.tool(cli, replaying(cli, "unknown-session"));
    assertThat(failure(cli, resuming("s1")).isUnknownSession()).isTrue();
    lok.tool(cli, "echo broken >&2; exit 1");
    assertThat(failure(cli, resuming("s1")).isUnknownSession()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"agy", "cursor-agent"})
  void aCliThatStartsAnotherSessionInsteadOfResumingIsStopped(String cli) throws Exception {
    lok.tool(cli, "echo '{\"conversation_id\":\"new\",\"session_id\":\"new\"}'; sleep 600");
    assertThat(failure(cli, resuming("s1")).isUnknownSession()).isTrue();
    lok.tool(cli, "echo broken >&2; exit 1");
    assertThat(failure(cli, resuming("s1")).isUnknownSession()).isFalse();
    lok.tool(cli, replaying(cli, "work"));
    assertThat(send(cli, resuming("s1")).failure()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--dangerously-skip-permissions", "../other", "a b", ""})
  void anIdThatCouldBeAnythingElseIsNeitherKeptNorPassed(String id) throws Exception {
    lok.tool("claude", NOTES_ARGS + "echo '{\"result\":\"ok\",\"session_id\":\"" + id + "\"}'");
    assertThat(failure("claude", resuming(id)).isUnknownSession()).isTrue();
    assertThat(lok.path("../args")).doesNotExist();
    assertThat(send("claude", working(Access.RUN)).session()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"claude, 39", "codex, 50", "gemini, 39", "opencode, 39", "qwen, 38"})
  void aResumedTurnCountsOnlyItsOwnTokens(String cli, long output) throws Exception {
    assertThat(secondTurn(cli).usage().outputTokens()).isEqualTo(output);
  }

  @Test
  void aResumedTurnCountsOnlyItsOwnCost() throws Exception {
    assertThat(secondTurn("claude").usage().costUsd()).isEqualByComparingTo("0.069296");
  }

  @Test
  void totalsThatCannotBeKeptDoNotLoseTheAnswer() throws Exception {
    lok.file("~/.cache/lok/sessions", "not a folder");
    assertThat(secondTurn("codex").usage().outputTokens()).isEqualTo(99);
  }

  @Test
  void silenceEndsACallAndItsSessionIsKept() throws Exception {
    lok.tool("claude", "echo '{\"session_id\":\"s1\"}'; sleep 600");
    Reply reply = send("claude", idleAfter(Duration.ofSeconds(2)));
    assertThat(reply.session()).isEqualTo("s1");
    assertThat(requireNonNull(reply.failure()).kind()).isEqualTo(CallFailure.Kind.TIMEOUT);
    assertThat(requireNonNull(reply.failure()).cause()).contains("`idle_timeout`");
  }

  @Test
  void outputRestartsTheIdleTimeout() throws Exception {
    lok.backend("a", "for i in $(seq 30); do echo . >&2; sleep 0.1; done; echo ok");
    assertThat(send("a", idleAfter(Duration.ofSeconds(2))).text()).isEqualTo("ok\n");
  }

  @Test
  void anAgentMayPrintMoreThanTheLimitAndItsUsageStillAddsUp() throws Exception {
    String step =
        "{\"type\":\"step_finish\",\"part\":{\"reason\":\"tool-calls\",\"tokens\":{\"output\":1}}}\n";
    lok.file(
            "../step",
            "{\"type\":\"tool_use\",\"part\":{\"tool\":\"bash\",\"x\":\""
                + "x".repeat(1 << 20)
                + "\"}}\n"
                + step)
        .file(
            "../end",
            "{\"type\":\"text\",\"part\":{\"text\":\"ok\"}}\n" + step.replace("tool-calls", "stop"))
        .tool("opencode", "for i in $(seq 70); do cat ../step; done; cat ../end");
    Reply reply = send("opencode", working(Access.RUN));
    assertThat(reply.text()).isEqualTo("ok");
    assertThat(reply.usage().outputTokens()).isEqualTo(71);
  }

  @Test
  void endlessOutputWithoutAToolCallIsStillStopped() throws Exception {
    lok.tool("claude", "yes " + "x".repeat(1000));
    assertThat(failure("claude", working(Access.RUN))).isEqualTo(CallFailure.tooLong());
  }

  @Test
  void claudesOwnEventGivesTheEndOfItsLimit() throws Exception {
    lok.tool(
        "claude",
        """
        echo '{"type":"rate_limit_event","rate_limit_info":{"status":"rejected","resetsAt":1800000000}}'
        echo '{"type":"rate_limit_event","rate_limit_info":{"status":"allowed","resetsAt":1900000000}}'
        echo '{"type":"result","is_error":true,"result":"You have hit your session limit, resets 3pm"}'
        """);
    assertLimit("claude", Instant.ofEpochSecond(1_800_000_000));
  }

  @Test
  void aRateLimitOfHoursIsAQuota() throws Exception {
    lok.tool(
        "copilot",
        """
        echo '{"type":"session.error","data":{"errorType":"rate_limit","message":"Please try again in 15 hours."}}'
        """);
    assertLimit("copilot", lok.environment().clock().instant().plus(Duration.ofHours(15)));
  }

  @Test
  void opencodeIsNotLeftToWaitOutALimitInSilence() throws Exception {
    lok.tool(
        "opencode",
        """
        echo 'level=ERROR message="stream error" error.error="weekly usage limit reached. It will reset in 5 days"' >&2
        sleep 600
        """);
    assertLimit("opencode", lok.environment().clock().instant().plus(Duration.ofDays(5)));
  }

  private Reply secondTurn(String cli) throws InterruptedException {
    lok.tool(cli, replaying(cli, "work"));
    String session = requireNonNull(send(cli, working(Access.RUN)).session());
    transports.clear();
    lok.tool(cli, replaying(cli, "resumed"));
    return send(cli, resuming(session));
  }

  private void assertLimit(String cli, Instant end) throws InterruptedException {
    CallFailure failure = failure(cli, working(Access.RUN));
    assertThat(failure.kind()).isEqualTo(CallFailure.Kind.QUOTA);
    assertThat(failure.resetsAt()).isEqualTo(end);
  }

  /// A script that prints a recording, with its own folder in place of the recorded one. An untried
  /// CLI has a written sample instead.
  private static String replaying(String cli, String recording) {
    if (Preset.named(cli).orElseThrow().isUntried()) {
      return UntriedPresetsTest.printing(cli + "-" + recording);
    }
    Path files = Path.of("src/test/resources/recordings", cli, recording).toAbsolutePath();
    return "sed \"s#/project#$PWD#g\" %1$s.stdout; cat %1$s.stderr >&2; exit $(cat %1$s.exit)"
        .formatted(ShellWords.quote(files.toString()));
  }

  private AgentOptions working(Access access) {
    lok.file("../work/.keep", "");
    return AgentOptions.DEFAULT.workingIn(
        new AgentOptions.Workplace("w", lok.path("../work"), null), access);
  }

  private AgentOptions resuming(String session) {
    return working(Access.RUN)
        .continuing(new Conversation(session, lok.path("../work"), List.of()));
  }

  private static AgentOptions idleAfter(Duration limit) {
    return new AgentOptions(Access.READ, null, null, limit, true, null);
  }

  private CallFailure failure(String backend, AgentOptions agent) throws InterruptedException {
    return requireNonNull(send(backend, agent).failure());
  }

  private Reply send(String backend, AgentOptions agent) throws InterruptedException {
    return transports
        .computeIfAbsent(backend, this::open)
        .send(
            new Request("go", null, null, null, null, null).withAgent(agent),
            Duration.ZERO,
            listener);
  }

  private CliTransport open(String backend) {
    var processes = new ProcessRunner();
    BackendSettings settings =
        Workspace.open(lok.environment(), null, null, true, processes, _ -> {})
            .backends()
            .settings(backend)
            .orElseThrow();
    return new CliTransport(
        settings, (BackendSettings.Program) settings.target(), lok.environment(), processes);
  }
}
