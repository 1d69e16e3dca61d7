package dev.lok.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.Test;

/// The step keys, filters and tests of the Rust lok's fork, `validate` apart.
class ForkDialectTest extends ScenarioTest {
  private static final String MAY_BE_SKIPPED =
      """
      output = "{{ steps.a is defined }} {{ steps.a is undefined }} {{ steps.a.success }} {{ steps.b is defined }}"
      [[steps]]
      name = "a"
      when = "false"
      run = "true"
      [[steps]]
      name = "b"
      run = "echo b"
      """;

  private static String sandboxed(String backend, String sandbox) {
    return "[[steps]]\nname = 'a'\nprompt = 'q'\nbackend = '%s'\nsandbox = '%s'\n"
        .formatted(backend, sandbox);
  }

  @Test
  void conditionIsRefusedWithWhenSuggested() {
    run("steps = [{ name = 'a', run = 'true', condition = 'false' }]")
        .exits(2)
        .says("unknown key `condition`", "did you mean `when`?");
  }

  @Test
  void itsFiltersAreJsonAndDefault() {
    run("""
        output = "{{ steps.a.output | json_encode }} {{ args.x | default_val('none') }} {{ '' | default_val(1) }}"
        steps = [{ name = 'a', run = 'echo a' }]
        """)
        .prints("\"a\" none 1");
  }

  @Test
  void aSkippedStepIsUndefinedInAWorkflowThatValidates() {
    run(MAY_BE_SKIPPED + "validate.check = 'not_empty'").prints("false true false true");
    assertThat(lok.run("validate", "w.toml").exits(0).err()).doesNotContain("warning");
  }

  @Test
  void elsewhereASkippedStepStaysDefinedAndTheTestDrawsAWarning() {
    run(MAY_BE_SKIPPED).prints("true false false true");
    assertThat(lok.run("validate", "w.toml").exits(0).err())
        .contains("step `a` is defined even when it is skipped", "not steps.a.skipped")
        .doesNotContain("step `b`");
  }

  @Test
  void aSandboxThatWritesIsRefusedUnlessLokAppliesTheEdits() {
    lok.replying("x", "ok");
    run(sandboxed("x", "danger-full-access")).exits(2).says("w.toml:5:11", "apply_edits = true");
    run(sandboxed("x", "readonly")).exits(2).says("did you mean `read-only`?");
    lok.workflow(sandboxed("x", "workspace-write") + "apply_edits = true")
        .run("validate", "w.toml")
        .exits(0)
        .says("warning: lok does not start an agent with the sandbox `workspace-write`");
  }

  @Test
  void aReadOnlySandboxIsHeldAgainstTheBackendsSettings() {
    lok.tool("codex", "touch ran")
        .replying("plain", "ok")
        .config("[backends.loose]\ncommand = 'codex'\nargs = ['--sandbox=workspace-write']")
        .config("[backends.tuned]\ncommand = 'codex'\nargs = ['--profile', 'mine']");
    assertThat(
            lok.workflow(sandboxed("codex", "read-only")).run("validate", "w.toml").exits(0).err())
        .doesNotContain("warning");
    lok.workflow(sandboxed("plain", "read-only")).run("validate", "w.toml").says("cannot hold");
    lok.workflow(sandboxed("tuned", "read-only"))
        .run("validate", "w.toml")
        .says("arguments of its own");
    run(sandboxed("loose", "read-only")).exits(2).says("backend `loose` sets another");
    assertThat(lok.path("ran")).doesNotExist();
  }
}
