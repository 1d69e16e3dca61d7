package dev.lok.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.scenario.RunningCommand;
import dev.lok.scenario.ScenarioTest;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/// The protocol and the tools of `lok mcp`. [ServerIT] tests the same server as a process.
class ToolCallsTest extends ScenarioTest {
  private static final String SLOW =
      "echo $$ >pid.new; mv pid.new pid; until [ -e go ]; do sleep 0.02; done; echo late";
  private static final String RACE =
      "{'name': 'do', 'args': {'task': 'Set x to two.'}, 'backends': ['a', 'b']}";

  private InProcessClient connect(String... flags) throws IOException, InterruptedException {
    return new InProcessClient(lok, flags).initialized();
  }

  private static List<String> names(Json list) {
    return list.items().stream().map(item -> item.get("name").string()).toList();
  }

  private static String runOf(Json result) {
    return "'run': '" + result.get("run").string() + "'";
  }

  @Test
  void beforeInitializeAPingIsAnsweredAndAToolIsRefused() throws Exception {
    try (var client = new InProcessClient(lok)) {
      assertThat(client.reply(client.send("ping", "{}")).get("result")).isEqualTo(Json.object());
      assertThat(client.reply(client.begin("list_backends", "{}")).get("error").get("code"))
          .isEqualTo(Json.of(-32600));
    }
  }

  @Test
  void eachKindOfBadLineHasItsErrorCodeAndTheServerGoesOn() throws Exception {
    try (var client = connect()) {
      client.write("{'unclosed");
      client.write("{'id': 70}");
      assertThat(client.reply(70).get("error").get("code")).isEqualTo(Json.of(-32600));
      assertThat(client.find(line -> line.get("error").get("code").equals(Json.of(-32700))))
          .isPresent();
      assertThat(client.reply(client.begin("ask", "[]")).get("error").get("code"))
          .isEqualTo(Json.of(-32602));
      assertThat(client.call("list_backends", "{}").get("status").string()).isEqualTo("ok");
      client.hangUp().exits(0);
    }
  }

  @Test
  void toolsAreMarkedDestructiveOnlyWhenWritesAreAllowed() throws Exception {
    assertThat(destructiveTools()).isEmpty();
    assertThat(destructiveTools("--allow-writes")).containsExactly("run_workflow", "resume_run");
  }

  private List<String> destructiveTools(String... flags) throws Exception {
    try (var client = connect(flags)) {
      return client
          .reply(client.send("tools/list", "{}"))
          .get("result")
          .get("tools")
          .items()
          .stream()
          .filter(tool -> tool.get("annotations").get("destructiveHint").isTrue())
          .map(tool -> tool.get("name").string())
          .toList();
    }
  }

  @Test
  void backendsAndWorkflowsAreListedAndAWorkflowShowsItsArguments() throws Exception {
    lok.replying("mine", "x");
    try (var client = connect()) {
      assertThat(names(client.call("list_backends", "{}").get("backends"))).contains("mine");
      assertThat(names(client.call("list_workflows", "{}").get("workflows"))).contains("debate");
      assertThat(names(client.call("list_workflows", "{'name': 'debate'}").get("args")))
          .contains("rounds");
    }
  }

  @Test
  void askReachesOnlyTheNamedBackend() throws Exception {
    lok.replying("a", "from a").replying("b", "from b");
    try (var client = connect()) {
      assertThat(client.call("ask", "{'prompt': '-x', 'backends': ['b']}").get("output").string())
          .isEqualTo("from b");
    }
    assertThat(lok.prompts("a")).isEmpty();
    assertThat(lok.prompts("b")).containsExactly("-x");
  }

  @Test
  void aReviewOfARangeNeedsATargetAndReturnsFindings() throws Exception {
    lok.replying(
            "a",
            "{\"findings\": [{\"file\": \"a.py\", \"title\": \"Odd\", \"quote\": \"x = 1 / 0\"}]}")
        .sh(
            "git init -q; git commit -q --allow-empty -m 1; echo 'x = 1 / 0' >a.py; git add .; git commit -qm 2")
        .exits(0);
    try (var client = connect()) {
      assertThat(client.call("review", "{'what': 'range'}").get("error").get("message").string())
          .contains("`target`");
      Json review = client.call("review", "{'what': 'range', 'target': 'HEAD~1..HEAD'}");
      assertThat(review.get("findings").get(0).get("title").string()).isEqualTo("Odd");
    }
  }

  @Test
  void aWorkflowOfTheProjectNeedsAllowWrites() throws Exception {
    lok.workflow("args.word = {}\nsteps = [{ name = 's', run = 'echo {{ args.word }} >made' }]");
    String call = "{'name': 'w.toml', 'args': {'word': 'hello'}}";
    try (var client = connect()) {
      assertThat(JsonText.compact(client.call("run_workflow", call))).contains("--allow-writes");
    }
    assertThat(lok.path("made")).doesNotExist();
    try (var client = connect("--allow-writes")) {
      assertThat(client.call("run_workflow", call).get("status").string()).isEqualTo("ok");
    }
    assertThat(lok.read("made")).isEqualTo("hello\n");
  }

  @Test
  void agentsThatWorkNeedAllowWrites() throws Exception {
    lok.backend("worker", "echo hello >made; echo Done.");
    String call = "{'name': 'do', 'args': {'task': 'Greet'}, 'backends': ['worker']}";
    try (var client = connect()) {
      assertThat(JsonText.compact(client.call("run_workflow", call))).contains("--allow-writes");
    }
    assertThat(lok.prompts("worker")).isEmpty();
    try (var client = connect("--allow-writes")) {
      assertThat(client.call("run_workflow", call).get("status").string()).isEqualTo("ok");
    }
    assertThat(lok.read("made")).isEqualTo("hello\n");
  }

  @Test
  void aReviewThatFixesIsRefusedBeforeItAsks() throws Exception {
    lok.replying("a", "x").file("a.py", "x = 1\n");
    try (var client = connect()) {
      assertThat(JsonText.compact(client.call("run_workflow", "{'name': 'hunt-fix'}")))
          .contains("--allow-writes");
    }
    assertThat(lok.prompts("a")).isEmpty();
  }

  @Test
  void aBuiltInWorkflowWhoseScriptsWriteNeedsAllowWrites() throws Exception {
    lok.replying("a", "x");
    try (var client = connect()) {
      assertThat(JsonText.compact(client.call("run_workflow", "{'name': 'integrate'}")))
          .contains("--allow-writes");
    }
  }

  @Test
  void aFailedRunCanBeReadByStepAndResumed() throws Exception {
    lok.workflow(
        """
        steps = [
          { name = 'first', run = 'echo x >>count; echo early' },
          { name = 'second', depends_on = ['first'], run = 'cat needed' },
        ]
        """);
    try (var client = connect("--allow-writes")) {
      Json failed = client.call("run_workflow", "{'name': 'w.toml'}");
      assertThat(failed.get("status").string()).isEqualTo("failed");
      String run = runOf(failed);
      Json first = client.call("get_run", "{" + run + ", 'step': 'first'}");
      assertThat(first.get("output").string()).isEqualTo("early");
      assertThat(first.get("resume").string()).endsWith("resume " + failed.get("run").string());
      assertThat(
              client
                  .call("get_run", "{" + run + ", 'step': 'frist'}")
                  .get("error")
                  .get("help")
                  .string())
          .contains("first");
      lok.file("needed", "there");
      assertThat(client.call("resume_run", "{" + run + "}").get("output").string())
          .isEqualTo("there");
    }
    assertThat(lok.read("count")).hasLineCount(1);
  }

  @Test
  void aPageNeverEndsInsideACharacter() throws Exception {
    String answer = "x" + "😀".repeat(9000);
    lok.file("answer", answer).backend("a", "cat answer");
    try (var client = connect()) {
      Json first = client.call("ask", "{'prompt': 'p'}");
      assertThat(first.get("next_offset")).isEqualTo(Json.of(15_999));
      Json rest = client.call("get_run", "{" + runOf(first) + ", 'offset': 15999}");
      assertThat(first.get("output").string() + rest.get("output").string()).isEqualTo(answer);
      assertThat(rest.get("next_offset").isNull()).isTrue();
    }
  }

  @Test
  void aSlowRunReportsProgressAndCanBeStopped() throws Exception {
    lok.backend("slow", SLOW);
    try (var client = connect()) {
      Json begun = client.call("ask", "{'prompt': 'p', 'wait': 0}");
      assertThat(begun.get("status").string()).isEqualTo("running");
      lok.awaitFile("pid");
      client.begin("get_run", "{" + runOf(begun) + "}");
      client.await(line -> line.get("params").get("message").string().endsWith("asking slow"));
      assertThat(client.call("stop_run", "{'run': 'other'}").get("status").string())
          .isEqualTo("error");
      assertThat(lok.isRunning("pid")).isTrue();
      assertThat(client.call("stop_run", "{" + runOf(begun) + "}").get("status").string())
          .isEqualTo("cancelled");
      assertThat(lok.isRunning("pid")).isFalse();
    }
  }

  @Test
  void aCancelledRequestStopsItsBackendAndGetsNoReply() throws Exception {
    lok.backend("slow", SLOW);
    try (var client = connect()) {
      int id = client.begin("ask", "{'prompt': 'p'}");
      lok.awaitFile("pid");
      client.write(
          "{'jsonrpc': '2.0', 'method': 'notifications/cancelled', 'params': {'requestId': %d}}"
              .formatted(id));
      while (lok.isRunning("pid")) {
        Thread.sleep(20);
      }
      client.hangUp().exits(0);
      assertThat(client.find(line -> line.get("id").equals(Json.of(id)))).isEmpty();
    }
  }

  @Test
  void getRunWaitsForARunThatAnotherCommandStarted() throws Exception {
    lok.backend("slow", SLOW);
    try (var other = RunningCommand.piped(lok, "ask", "--events", "-");
        var client = connect()) {
      other.type("p");
      other.closeInput();
      lok.awaitFile("pid");
      Json started = JsonText.parse(other.out().lines().findFirst().orElseThrow()).orElseThrow();
      int waiting = client.begin("get_run", "{" + runOf(started) + "}");
      client.await(line -> line.get("params").get("message").string().equals("running"));
      lok.file("go", "");
      assertThat(client.result(waiting).get("output").string()).isEqualTo("late");
    }
  }

  @Test
  void anInstalledSkillIsFoundAndLoadedWithItsFiles() throws Exception {
    lok.file("~/.agents/skills/tea/SKILL.md", "---\nname: tea\ndescription: Brews.\n---\nBoil.\n")
        .file("~/.agents/skills/tea/more.md", "Cups.");
    try (var client = connect()) {
      assertThat(names(client.call("search_skills", "{'query': 'tea'}").get("skills")))
          .containsExactly("tea");
      assertThat(client.call("load_skill", "{'name': 'tea'}").get("body").string())
          .contains("Boil.");
      assertThat(client.call("load_skill", "{'name': 'tea', 'file': 'more.md'}").get("text"))
          .isEqualTo(Json.of("Cups."));
      assertThat(JsonText.compact(client.call("load_skill", "{'name': 'tea', 'file': 'no.md'}")))
          .contains("has no file");
    }
  }

  @Test
  void aSkillIsLoadedFromAHubOrASourceButNotByAPublicName() throws Exception {
    lok.file(
            "../public/anthropic.git/tea/SKILL.md",
            "---\nname: tea\ndescription: Brews.\n---\nBoil.")
        .sh("cd ../public/anthropic.git; git init -q; git add -A; git commit -qm all")
        .exits(0);
    lok.run("skill", "search", "tea").exits(0);
    try (var client = connect()) {
      assertThat(client.call("load_skill", "{'name': 'tea'}").get("error").get("help").string())
          .contains("anthropics/skills@tea");
      assertThat(
              client.call("load_skill", "{'name': 'anthropics/skills@tea'}").get("body").string())
          .isEqualTo("Boil.");
      lok.config("[hubs.team]\nurl = 'file://" + lok.path("../public/anthropic.git") + "'");
      assertThat(client.call("load_skill", "{'name': 'tea'}").get("body").string())
          .isEqualTo("Boil.");
    }
    assertThat(lok.path("lok.lock")).doesNotExist();
  }

  private void twoAgentsOfWhichOnePasses() {
    lok.backend("a", "echo 'x = 3' >f; echo Three.")
        .backend("b", "echo 'x = 2' >f; echo Two.")
        .tool("make", "grep -q 2 f || { echo wanted two; exit 1; }")
        .file("Makefile", "test:\n")
        .file("f", "x = 1\n")
        .sh("git init -q && git add -A && git commit -qm one")
        .exits(0);
  }

  @Test
  void aTaskIsHandedToAgentsOnlyWhenWritesAreAllowed() throws Exception {
    twoAgentsOfWhichOnePasses();
    try (var client = connect()) {
      assertThat(client.call("run_workflow", RACE).get("error").get("help").string())
          .contains("--allow-writes");
    }
    assertThat(lok.prompts("b")).isEmpty();
  }

  @Test
  void aRaceListsItsAttemptsAndEachDiffCanBeRead() throws Exception {
    twoAgentsOfWhichOnePasses();
    Json race;
    try (var client = connect("--allow-writes")) {
      race = client.call("run_workflow", RACE);
    }
    assertThat(race.get("attempts").items())
        .map(each -> each.get("backend").string() + " " + each.get("winner").display())
        .containsExactlyInAnyOrder("a false", "b true");
    assertThat(lok.read("f")).isEqualTo("x = 2\n");
    try (var client = connect()) {
      String run = "{" + runOf(race);
      assertThat(client.call("get_run", run + "}").get("attempts").items())
          .containsExactlyInAnyOrderElementsOf(race.get("attempts").items());
      Json lost = client.call("get_run", run + ", 'attempt': 'a', 'step': 'work'}");
      assertThat(lost.get("diff").string()).startsWith("--- a/f").contains("+x = 3");
      assertThat(lost.get("test_output").string()).contains("wanted two");
      assertThat(
              client.call("get_run", run + ", 'attempt': 'a', 'offset': 4}").get("diff").string())
          .startsWith("a/f");
      assertThat(
              client.call("get_run", run + ", 'attempt': '-c'}").get("error").get("help").string())
          .startsWith("it has: ");
    }
  }
}
