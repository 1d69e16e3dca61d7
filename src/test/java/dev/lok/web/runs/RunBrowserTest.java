package dev.lok.web.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.BrowserTest;
import org.junit.jupiter.api.Test;

class RunBrowserTest extends BrowserTest {
  private static final String TASK = "Why does checkout time out under load?";
  private static final String WORKFLOW =
      """
      name = "investigate"
      args.task.required = true
      steps = [
        { name = "logs", run = "echo '504 POST /checkout 30012ms'" },
        { name = "diagnose", backend = "atlas,birch", prompt = "{{ args.task }} {{ steps.logs.output }}" },
        { name = "risks", backend = "cedar", prompt = "List the risks: {{ steps.logs.output }}" },
        { name = "choose", type = "input", prompt = "Which fix should be written?", options = ["A larger pool", "A shorter lock"], depends_on = ["diagnose", "risks"] },
        { name = "write", backend = "slow", prompt = "Write it: {{ steps.choose.output }}" },
      ]
      """;

  @Test
  void aRunIsFollowedAnsweredStoppedAndResumed() {
    lok.replying(
            "atlas",
            "The **connection pool** is exhausted.\n\n- `reserve()` holds a connection\n- The pool has only 10")
        .replying(
            "birch",
            "A row lock outlives the payment call:\n\n```sql\nSELECT * FROM stock FOR UPDATE\n```")
        .replying(
            "cedar",
            "{\"summary\": \"Two risks\", \"risks\": [{\"risk\": \"Double charge\", \"level\": \"high\"}, {\"risk\": \"Lost cart\", \"level\": \"low\"}]}")
        .backend("slow", "echo 'I will move the call out of the lock.'; test -f go || sleep 60");
    open("runs").shows(".empty", "There is no run yet");
    run(WORKFLOW, TASK).exits(4);

    browser.shows("tbody", "paused").checkView("runs").press(TASK);
    browser.shows(".run-question", "Which fix").checkView("run-paused").press("A shorter lock");
    browser.shows(".run-stream", "I will move").checkView("run-running").press("Stop");
    browser.shows("#status", "cancelled").checkView("run-stopped");
    lok.file("go", "");
    browser.press("Resume").shows("#status", "ok").shows("#result", "out of the lock");
    browser.click(".run-step h2 a").shows("h1", "Step logs").checkView("step");
  }

  @Test
  void aTypedAnswerAndAnApprovalLeadToTheEdit() {
    lok.file("f", "one\n").replying("m", "{\"file\": \"f\", \"old\": \"one\", \"new\": \"two\"}");
    run(
            """
            steps = [{ name = 'what', type = 'input', prompt = 'What should change?' },
                     { name = 'edit', prompt = '{{ steps.what.output }}', apply_edits = true }]
            """,
            "--confirm-edits")
        .exits(4);

    open("runs").click("tbody a").type(".run-question textarea", "Count\non").press("Answer");
    browser.shows(".run-question ins", "two").checkView("run-approval").press("Apply");
    browser.shows("#status", "ok");
    assertThat(lok.prompts("m").getFirst()).contains("Count\non");
    assertThat(lok.read("f")).isEqualTo("two\n");
  }

  @Test
  void awkwardTextStaysText() {
    lok.backend("m", "printf %s \"$prompt\"; seq 2000").run("ask", "-b", "m", AWKWARD).exits(0);

    open("runs").type("[type=search]", "nothing").shows(".empty", "No run matches");
    open("runs").shows("tbody", AWKWARD).click("tbody a").shows("h1", AWKWARD);
    browser.shows(".run-answer", "<script>").checkView("run-awkward");
    browser.click(".run-answer a[href*=text]").shows("#output", AWKWARD).checkView("text");
    assertThat(browser.script("return document.title")).isNotEqualTo("broken");
  }
}
