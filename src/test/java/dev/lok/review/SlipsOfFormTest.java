package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.ShellWords;
import dev.lok.scenario.Ending;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// However a model writes a real finding, `--fail-on` does not pass. In the answers, `'` stands for
/// a double quote, and GRAVE for a critical finding.
class SlipsOfFormTest extends ReviewScenario {
  private static final Json.Obj GRAVE = finding("a.py", 3, "critical", "Division by zero", LINE);

  private static String spelled(String answer) {
    return answer.replace('\'', '"').replace("GRAVE", JsonText.compact(GRAVE));
  }

  private Ending gate(String answer) {
    return lok.replying("a", answer).run("diff", "--fail-on", "critical", "--json");
  }

  private void closesAtOnce(String answer) {
    assertThat(listed(gate(answer).exits(3), "findings", "file", "line", "severity", "grounded"))
        .containsExactly("a.py 3 critical true");
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[GRAVE]",
        "GRAVE",
        "{'findings': [GRAVE,],}",
        "{'findings': GRAVE}",
        "[{'file': 'a.py', 'severity': 'critical', 'title': 't', 'quote': {'text': 'sum(xs) / n'}}]",
        "[{'file': 'a.py', 'severity': 'critical', 'title': '`sum(xs) / n` divides by zero'}]",
        "{'findings': [GRAVE]}\nIn short:\n**Severity:** critical",
        "{'Issues': [GRAVE]}",
        "{'review': {'comments': [GRAVE]}}",
        "{'findings': [], 'security': [GRAVE]}",
        "If all were well I would say\n```json\n{'findings': []}\n```\nBut:\n{'findings': [GRAVE]}",
        "The form is {'findings': [...]}, so: {'findings': [GRAVE]}",
        "{'findings': [GRAVE]}\nOnce more:\n{'findings': [GRAVE]}",
        "{'type': 'object', 'properties': {'findings': [GRAVE]}}",
        "{'findings': [{'file': 'a.py', 'issues': [{'severity': 'P0', 'title': 't', 'quote': 'sum(xs) / n'}]}]}",
        "{'critical': [{'file': 'a.py', 'title': 't', 'quote': 'sum(xs) / n'}], 'minor': []}",
        "{'a.py': [{'line': 3, 'severity': 'critical', 'title': 't', 'quote': 'sum(xs) / n'}]}",
        "[{'filePath': 'a.py', 'start_line': 'L3-L4', 'Priority': 'P0', 'message': 'm', 'snippet': ['sum(xs) / n']}]",
        "[{'location': {'path': 'a.py', 'line': [3, 4]}, 'level': 'blocker', 'issue': 'i', 'code': 'E1', 'culprit': 'sum(xs) / n', 'fix': {'description': 'd', 'code': 'x = y'}}]"
      })
  void anyArrangementIsReadInOneCall(String answer) {
    closesAtOnce(spelled(answer));
  }

  @Test
  void anEchoedSchemaIsNoFinding() {
    closesAtOnce(JsonText.pretty(Review.schema().source()) + "\n" + answer(GRAVE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "./a.py",
        "b/a.py:3",
        "`a.py:3-4`",
        "a.py#L3",
        "a.py (line 3)",
        ".\\a.py",
        "/workspace/repo/a.py",
        "A.py",
        "old.py -> a.py",
        ""
      })
  void aPathIsReadThroughWhatSurroundsIt(String file) {
    closesAtOnce(answer(GRAVE.with("file", file)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'findings': []}",
        "[]",
        "{'findings': []}\nNothing critical. Checked: a.py:3",
        "Nothing is wrong.\n```json\n[]\n```"
      })
  void anEmptyListPasses(String answer) {
    gate(spelled(answer)).exits(0);
    assertThat(lok.prompts("a")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'findings': []}\n{'findings': [{'file': 'a.py', 'title': 'a 'b' c'}]}",
        "{'findings': []}\n[{file: a.py, severity: critical}]",
        "{'findings': []}\nAnd: {'findings': [GRAVE",
        "{'findings': [GRAVE], 'findings': []}",
        "{'findings': ['It divides by zero']}",
        "{'findings': [{'file': 'a.py', 'line': 3}]}",
        "{'findings': null}",
        "{'findings': []}\nfindings:\n  - file: a.py\n    severity: critical",
        "{'findings': []}\nHowever, **Critical:** a.py:3 divides by zero.",
        "{'error': {'message': 'Too many requests', 'code': 'rate_limit'}}",
        "It crashes when xs is [] or empty."
      })
  void whatCannotBeReadIsAskedForAgainAndThenFails(String answer) {
    gate(spelled(answer)).exits(1).says("asking once more");
    assertThat(lok.prompts("a")).hasSize(2);
  }

  @Test
  void aCorrectionCannotDropAFinding() {
    lok.backend(
        "a",
        "case $prompt in *earlier_answer*) echo '%s';; *) echo %s;; esac"
            .formatted(
                NOTHING, ShellWords.quote(spelled("{'findings': [GRAVE]} {'findings': [{"))));
    lok.run("diff", "--fail-on", "critical").exits(3);
  }

  @Test
  void aStepsOwnSchemaDoesNotHideASecondDocument() {
    lok.replying("a", spelled("{'findings': [GRAVE]}\n```json\n{'findings': []}\n```"))
        .workflow(
            "steps = [{ name = 'r', prompt = 'x', consensus = 'findings', output_schema = { type = 'object' } }]")
        .run("run", "w.toml", "--fail-on", "critical")
        .exits(1)
        .says("one JSON document");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kritisch", "", "9"})
  void anUnknownSeverityCountsForAnyGate(String severity) {
    Ending ending = gate(answer(GRAVE.with("severity", severity))).exits(3);
    assertThat(listed(ending, "findings", "severity", "rated")).containsExactly("important false");
    assertThat(lok.run("diff").out()).contains("its severity is unknown");
  }

  @Test
  void aRenamedFileIsFoundByItsOldName() {
    lok.sh("seq 30 >old.py; git add .; git commit -qm two; git mv old.py new.py").exits(0);
    lok.sh("echo 'x = total / n' >>new.py; git add .").exits(0);
    Ending ending = gate(answer(finding("a/old.py", 1, "critical", "t", "total / n"))).exits(3);
    assertThat(listed(ending, "findings", "file", "line")).containsExactly("new.py 31");
  }

  @Test
  void aDamagedDocumentIsReadOrReported() {
    var random = new Random(1);
    String whole = answer(GRAVE);
    for (int i = 0; i < 5000; i++) {
      int at = random.nextInt(whole.length());
      String damaged =
          switch (random.nextInt(3)) {
            case 0 -> whole.substring(0, Math.max(at, whole.indexOf('[')));
            case 1 -> whole.substring(0, at) + whole.substring(at + 1);
            default ->
                whole.substring(0, at)
                    + "{}[]\",:\\".charAt(random.nextInt(8))
                    + whole.substring(at);
          };
      FindingsReader.Result read = FindingsReader.read(NOTHING + "\n" + damaged);
      assertThat(read.findings().size() + read.problems().size()).as(damaged).isPositive();
    }
  }
}
