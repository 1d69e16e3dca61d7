package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PanelTest extends ScenarioTest {
  @Test
  void sidesSeeEachOtherWithoutNamesAndTheTranscriptHasThem() {
    lok.backend("ann", "case $prompt in Judge*) echo Threads win.;; *) echo Threads.;; esac")
        .replying("bob", "Callbacks.");
    lok.run("debate", "Which?").prints("Threads win.\n\nSide 1 is ann. Side 2 is bob.");
    assertThat(lok.prompts("ann"))
        .hasSize(3)
        .noneMatch(prompt -> prompt.matches("(?s).*\\b(ann|bob)\\b.*"));
    assertThat(lok.prompts("ann").get(1))
        .contains("of=\"you\">\nThreads.", "of=\"side 2\">\nCallbacks.");
    assertThat(lok.prompts("ann").get(2)).contains("Dissent");
    lok.run("debate", "Which?", "--rounds", "3", "-o", "t.md").exits(0);
    assertThat(lok.read("t.md"))
        .contains(
            "# Which?",
            "## Round 3",
            "### bob (Side 2)\n\nCallbacks.",
            "## Verdict, by ann\n\nThreads win.");
  }

  @Test
  void aDebateOutlivesOneSideButNotAll() {
    lok.backend("a", "exit 1").replying("b", "B").replying("c", "C").backend("d", "exit 1");
    assertThat(lok.run("debate", "q", "-b", "a,b,c").exits(0).out())
        .contains("Side 1 is a, which dropped out");
    assertThat(lok.prompts("a")).hasSize(1);
    assertThat(lok.prompts("c")).hasSize(2).noneMatch(prompt -> prompt.contains("Error"));
    lok.run("debate", "q", "-b", "a,b").exits(0);
    lok.run("debate", "q", "-b", "a,d").exits(1).says("no side answered");
    lok.run("debate", "q", "-b", "b").exits(2).says("two backends");
  }

  @Test
  void spawnSplitsSharesOutAndJoins() {
    lok.backend(
            "a",
            """
        case $prompt in
          Split*) echo '{"parts": [{"name": "x", "description": "ex"}, {"name": "y", "description": "why"}]}';;
          Join*) echo joined;; *) echo by-a;;
        esac""")
        .replying("b", "by-b");
    lok.run("spawn", "k=v", "task").prints("joined");
    assertThat(lok.prompts("a").getLast()).contains("k=v task", "\"x\">\nby-a", "\"y\">\nby-b");
    lok.run("spawn", "task", "--agent", "api:Design: it", "-b", "b").prints("by-b");
    assertThat(lok.prompts("b").get(1)).contains("\"api\": Design: it");
    lok.run("spawn", "task", "--agent", "api").exits(2);
  }

  @Test
  void theConductorDelegatesOnlyToTheChosenAndWithinItsRounds() {
    lok.replying("worker", "found it")
        .backend(
            "boss",
            """
        case $prompt in
          *"no more rounds"*) echo forced;;
          *quick*"found it"*) echo '{"answer": "done"}';;
          *) echo '{"delegate": [{"backend": "worker", "task": "look"}, {"backend": "claude", "task": "leak"}]}';;
        esac""")
        .tool("claude", "touch asked");
    lok.run("conduct", "quick", "--conductor", "boss").prints("done");
    assertThat(lok.prompts("boss").getLast()).contains("none of the default backends");
    assertThat(lok.path("asked")).doesNotExist();
    lok.config("[conductor]\nmax_rounds = 3")
        .run("conduct", "endless", "-b", "boss,worker")
        .prints("forced");
    assertThat(lok.prompts("boss")).hasSize(2 + 3);
    assertThat(lok.prompts("worker")).containsExactly("look", "look", "look");
  }

  @Test
  void anHttpBackendConductsWithTheCodeAndTheLimit() throws IOException {
    try (var server =
        new Server()
            .reply(
                200,
                "{\"choices\": [{\"message\": {\"content\": \"{\\\"answer\\\": \\\"ok\\\"}\"}, \"finish_reason\": \"stop\"}]}")) {
      lok.config(
              "[conductor]\nmax_tokens = 77\n[backends.h]\nmodel = 'm'\ncommand = '"
                  + server.url()
                  + "'")
          .file("main.py", "the_code()")
          .sh("git init -q")
          .exits(0);
      lok.run("conduct", "task").prints("ok");
      assertThat(server.seen().getFirst().json().get("max_tokens").integer()).isEqualTo(77);
      for (String command : List.of("smart", "team", "explain")) {
        lok.run(command, ".").exits(0);
      }
      assertThat(server.seen())
          .hasSize(4)
          .allMatch(request -> request.body().contains("the_code()"));
    }
  }

  @Test
  void smartAsksWhomSuggestNamesAndTeamFallsBack() {
    lok.config(
            "backends.codex.kind = 'cli'\nbackends.codex.command = 'one'\nbackends.gemini.kind = 'cli'\nbackends.gemini.command = 'two'")
        .tool("one", "touch asked; echo from-codex")
        .tool("two", "touch asked; [ ! -e down ] && echo from-gemini");
    assertThat(lok.run("suggest", "Find SQL injection").exits(0).out())
        .startsWith("gemini, since it suits security (\"injection\")");
    assertThat(lok.run("suggest", "Who is the author?").out()).startsWith("codex, since nothing");
    assertThat(lok.path("asked")).doesNotExist();
    lok.run("smart", "Find SQL injection").prints("from-gemini");
    lok.file("down", "").run("team", "Find SQL injection").prints("from-codex");
  }

  @Test
  void aTeamDebateHasTheOthersCriticise() {
    lok.backend("a", "case $prompt in *Wrong.*) echo revised;; *) echo draft;; esac")
        .replying("b", "Wrong.");
    lok.run("team", "task", "--debate").prints("revised");
    assertThat(lok.prompts("b")).singleElement().asString().contains("draft");
  }
}
