package dev.lok.backend.acp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lok.json.Json;
import dev.lok.process.ProcessRunner;
import dev.lok.scenario.Ending;
import dev.lok.scenario.OutsideTemporaryFolders;
import dev.lok.scenario.Scenario;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class AcpTransportTest {
  private static final String OPTIONS =
      """
      offers=',"configOptions":[
        {"id":"m","category":"model","currentValue":"p/small","options":[
          {"group":"p","options":[{"value":"p/small","name":"Small"},{"value":"p/big","name":"Big"}]}]},
        {"id":"e","category":"thought_level","currentValue":"low","options":[
          {"value":"low"},{"value":"high"}]}]'
      """
          .replace("\n", "");

  private static final String HANGS =
      """
      sleep 600 & echo $! >"$TMPDIR/child"; echo $$ >"$TMPDIR/agent"; mv "$TMPDIR/agent" "$TMPDIR/self"
      """;

  private Scenario lok;
  private StandInAgent agent;

  @BeforeEach
  void freshProject(@TempDir(factory = OutsideTemporaryFolders.class) Path folder) {
    lok = Scenario.in(folder).file("f", "old\n");
    agent = new StandInAgent(lok, "agent");
  }

  private Ending ask() {
    return lok.run("ask", "-q", "Hi");
  }

  private Ending work(String access) {
    lok.sh("git init -q && git add f && git commit -qm start").exits(0);
    return lok.run("do", "-v", "--access", access, "--verify", "true", "Change f");
  }

  @Test
  void theAnswerIsTheLastMessageWithoutThoughtsOrBanners() {
    agent.onPrompt(
        """
        echo 'Welcome!'; say 'Let me look.'
        update tool_call '"toolCallId":"1","kind":"read","status":"completed"'
        update agent_thought_chunk '"content":{"type":"text","text":"Hmm."}'
        update not_yet_invented '"x":1'
        say 'Grüß '; say "$LOK_DEPTH"; stop
        """);
    ask().prints("Grüß 1");
    assertThat(agent.received("session/new").getFirst().get("cwd").string())
        .isEqualTo(lok.path(".").normalize().toString());
  }

  @Test
  void aLongPromptArrivesWholeAndIsNoCommand() {
    String prompt = "/init \"é\"\n" + "x".repeat(100_000);
    lok.run("ask", "-q", prompt).prints("Hello.");
    assertThat(agent.lastPrompt()).isEqualTo("Message:\n" + prompt);
  }

  @Test
  void aRequestThatLokDoesNotOfferGetsAnError() {
    agent.onPrompt(
        """
        send '"id":"w","method":"fs/write_text_file","params":{}'; next
        case $line in *'"id":"w","error":{"code":-32601'*) say Refused. ;; esac; stop
        """);
    ask().prints("Refused.");
  }

  @ParameterizedTest
  @CsvSource({
    "read, read think",
    "edit, read think edit delete",
    "run, read think edit delete execute fetch other"
  })
  void permissionFollowsTheAccess(String access, String allowed) {
    agent.onPrompt(
        """
        for kind in read think edit delete execute fetch other switch_mode
        do may $kind "$PWD/f" && echo $kind >>"$TMPDIR/allowed"; done
        for path in ../beside "$HOME/x" .git/config
        do may edit "$path" && echo "$path" >>"$TMPDIR/allowed"; done
        may edit f && echo new >f; say Done.; stop
        """);
    (access.equals("read") ? ask() : work(access)).exits(0);
    assertThat(lok.read("../tmp/allowed").lines()).containsExactly(allowed.split(" "));
    assertThat(lok.read("f")).isEqualTo(access.equals("read") ? "old\n" : "new\n");
  }

  @Test
  void aLastingPermissionIsNeverGiven() {
    agent.onPrompt(
        """
        options='{"optionId":"yes","kind":"allow_always"}'
        may read f; case $line in *cancelled*) say Cancelled. ;; esac; stop
        """);
    lok.run("ask", "Hi").exits(0).shows("Cancelled.").says("no way to allow it just once");
  }

  @Test
  void theSandboxHoldsAnAgentThatDoesNotAsk() {
    assumeTrue(ProcessRunner.whyCannotConfine().isEmpty());
    agent.onPrompt("echo new >f; echo x >~/note; say Done.; stop");
    ask().prints("Done.");
    assertThat(lok.read("f")).isEqualTo("old\n");

    work("edit").exits(0);
    assertThat(lok.read("f")).isEqualTo("new\n");
    assertThat(lok.path("~/note")).doesNotExist();
  }

  @Test
  void aReadingCallSaysWhenTheProjectIsOpen() {
    assumeTrue(ProcessRunner.whyCannotConfine().isEmpty());
    lok.config("[sandbox]\nwritable = ['" + lok.path(".") + "']");
    lok.run("ask", "Hi").exits(0).says("`a` may change files without asking", "this project");
  }

  @Test
  void toolCallsAreReportedWithTheirSubject() {
    agent.onPrompt(
        """
        update tool_call '"toolCallId":"1","kind":"execute","title":"bash","status":"pending","locations":[{"path":"/"}],"rawInput":{}'
        update tool_call_update '"toolCallId":"1","status":"in_progress","rawInput":{"command":"make all"}'
        update tool_call_update '"toolCallId":"1","status":"completed"'
        echo new >f; stop
        """);
    work("run").exits(0).says("execute make all");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          on_prompt() { say Half; stop max_tokens; }           | cut off                  | ask for less
          on_prompt() { say Half; stop max_turn_requests; }    | limit of requests        | ask for less
          on_prompt() { say No; stop refusal; }                | refused to answer: No    | reword
          on_prompt() { say Half; stop cancelled; }            | cancelled its turn       | try again
          on_prompt() { say Half; stop bored; }                | `bored`                  | update lok
          on_prompt() { stop; }                                | the answer was empty     | try again
          on_prompt() { echo '{"jsonrpc":'; say Half; stop; }  | messages was damaged     | --verbose
          on_prompt() { say Half; echo Boom >&2; exit 3; }     | code 3 before it had answered: Boom | --verbose
          on_prompt() { reject 429 'Hit your usage limit'; }   | usage limit              | check your plan
          on_new() { reject -32000 'No key'; }                 | No key                   | sign in
          on_new() { answer '{}'; }                            | gave its session no id   | update the agent
          on_initialize() { answer '{"protocolVersion":2}'; }  | speaks version 2 of ACP  | update the older
          echo 'Usage: agent FILE'; exit 0                     | Usage: agent FILE        | its ACP mode
          echo 'Please log in'; exit 1                         | Please log in            | by hand and sign in
          """)
  void aFailureNamesItsCauseAndTheFix(String script, String cause, String fix) {
    agent.with(script);
    ask().exits(1).stdout("").says(cause, fix);
  }

  @ParameterizedTest
  @CsvSource({"idle_timeout, silent for", "timeout, no answer within"})
  void aLimitCancelsTheTurnAndEndsTheProcesses(String key, String cause) {
    agent.onPrompt(HANGS + "next; wait");
    lok.workflow("[[steps]]\nname = 's'\nbackend = 'a'\nprompt = 'Hi'\n" + key + " = '3s'");
    lok.run("run", "w.toml").exits(1).says(cause);
    assertCancelled();
  }

  @Test
  void anInterruptCancelsTheTurnAndEndsTheProcesses() throws InterruptedException {
    agent.onPrompt(HANGS + "next; stop cancelled");
    Thread call = Thread.ofPlatform().start(this::ask);
    lok.awaitFile("../tmp/self");
    call.interrupt();
    call.join();
    assertCancelled();
  }

  private void assertCancelled() {
    assertThat(agent.received("session/cancel"))
        .containsExactly(Json.object().with("sessionId", "s/1"));
    assertThat(lok.isRunning("../tmp/self")).isFalse();
    assertThat(lok.isRunning("../tmp/child")).isFalse();
  }

  private Ending twoTurns() {
    return lok.workflow(
            """
            [[steps]]
            name = "one"
            backend = "a"
            prompt = "First"
            [[steps]]
            name = "two"
            session = "one"
            prompt = "Second"
            """)
        .run("run", "--json", "w.toml")
        .exits(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"loadSession\":true} | session/load",
        "{\"loadSession\":true,\"sessionCapabilities\":{\"resume\":{}}} | session/resume"
      })
  void aSecondTurnGoesOnInTheAgentsSession(String abilities, String method) {
    agent.with("abilities='" + abilities + "'");
    assertThat(twoTurns().step("two").get("output").string()).isEqualTo("Hello.");
    assertThat(agent.received(method).getFirst().get("sessionId").string()).isEqualTo("s/1");
    assertThat(agent.lastPrompt()).isEqualTo("Second");
  }

  @Test
  void qwenAlwaysGetsTheEarlierTurnsAgain() {
    lok.file("~/.config/lok/lok.toml", "");
    agent = new StandInAgent(lok, "qwen");
    twoTurns();
    assertThat(agent.lastPrompt()).contains("First", "Hello.", "Second");
  }

  @Test
  void aSessionThatCannotBeResumedIsLoaded() {
    agent.with(
        """
        abilities='{"loadSession":true,"sessionCapabilities":{"resume":{}}}'
        on_resume() { reject -32601 'Method not found'; }
        """);
    twoTurns();
    assertThat(agent.lastPrompt()).isEqualTo("Second");
  }

  @ParameterizedTest
  @CsvSource({
    "Error: Authentication failed with the provider, copilot login",
    "Info: Operation cancelled by user, refused a tool"
  })
  void copilotsLastWordsCanBeAFailure(String words, String said) {
    lok.file("~/.config/lok/lok.toml", "");
    new StandInAgent(lok, "copilot").onPrompt("say 'So far.'; say '" + words + "'; stop");
    ask().exits(1).says(said);
  }

  @ParameterizedTest
  @CsvSource({"abilities={}", "on_load() { reject -32002 Gone; }", "on_load() { answer {}; }"})
  void withoutASessionTheEarlierTurnsAreSentAgain(String script) {
    agent.with(script);
    twoTurns();
    assertThat(agent.lastPrompt()).contains("First", "Hello.", "Second");
  }

  @Test
  void tokensAddUpAndASessionsCostCountsOnce() {
    agent.with(
        """
        cost=0.25
        on_load() { cost=0.75; say Hello.; answer '{}'; }
        on_prompt() {
          update usage_update '"cost":{"amount":'$cost',"currency":"USD"}'; say Hello.
          stop end_turn ',"usage":{"inputTokens":10,"outputTokens":2,"thoughtTokens":3,"totalTokens":115}'
        }
        """);
    Json usage = twoTurns().json().get("usage");
    assertThat(usage.get("input_tokens").integer()).isEqualTo(220);
    assertThat(usage.get("output_tokens").integer()).isEqualTo(10);
    assertThat(usage.get("cost_usd").decimal()).isEqualByComparingTo("0.75");
  }

  @Test
  void theModelAndEffortAreChosenAmongTheOptions() {
    agent.with(OPTIONS);
    lok.config("model = 'big'").run("ask", "--effort", "high", "Hi").exits(0);
    assertThat(agent.received("session/set_config_option"))
        .extracting(sent -> sent.get("configId").string() + "=" + sent.get("value").string())
        .containsExactly("m=p/big", "e=high");
    lok.run("ask", "--effort", "medium", "Hi").exits(0).says("offers no level `medium`");
  }

  @Test
  void aModelThatCannotBeChosenIsSaid() {
    lok.config("model = 'huge'").run("ask", "Hi").exits(0).says("answers with its usual model");
    agent.with(OPTIONS);
    ask().exits(1).says("has no model `huge`", "it offers p/small, p/big");
    agent.with("offers=',\"models\":{\"availableModels\":[]}'");
    ask().exits(0);
    assertThat(agent.received("session/set_model").getFirst().get("modelId").string())
        .isEqualTo("huge");
  }

  @Test
  void doctorOpensASessionAndSendsNoPrompt() {
    lok.run("doctor").exits(0).shows("opens a session");
    assertThat(agent.received("session/prompt")).isEmpty();
    agent.with("on_new() { reject -32000 'No key'; }");
    lok.run("doctor").shows("not signed in: No key");
  }

  @Test
  void filesThatAnAgentMayObeyNeedConsent() {
    lok.file(".mcp.json", "{\"mcpServers\":{}}");
    ask().exits(2).says(".mcp.json", "agent");
    assertThat(lok.path("../tmp/received")).doesNotExist();
    lok.run("doctor").exits(0);
    assertThat(agent.received("session/new").getFirst().get("cwd").string()).endsWith("/home");
    lok.run("ask", "-q", "--trust", "Hi").prints("Hello.");
  }

  @Test
  void aProjectThatNamesAnAgentNeedsConsent() {
    lok.file(".lok/lok.toml", "backends.b = { kind = 'acp', command = 'agent' }");
    lok.run("ask", "-b", "b", "Hi").exits(2).says("names a program");
    assertThat(lok.path("../tmp/received")).doesNotExist();
  }

  @Test
  void aKnownAgentKeepsItsStateAndItsRestrictions() {
    lok.file("~/.config/lok/lok.toml", "").file(".mcp.json", "{\"mcpServers\":{}}");
    new StandInAgent(lok, "opencode")
        .onPrompt(
            """
            echo "$OPENCODE_CONFIG_CONTENT" >~/.local/state/opencode/seen; say Done.; stop
            """);
    ask().prints("Done.");
    assertThat(lok.read("~/.local/state/opencode/seen"))
        .contains("\"default_agent\":\"lok\"", "\"*\":\"deny\"")
        .doesNotContain("edit");
  }

  @Test
  void theCommandIsRequired() {
    lok.config("[backends.b]\nkind = 'acp'");
    ask().exits(2).says("backend `b` has no `command`", "opencode acp");
  }
}
