package dev.lok.config;

import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import dev.lok.scenario.GeneratedFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/// Generates the reference of presets from `presets.toml`.
class PresetsReferenceTest {
  private static final String UNTRIED =
      "This preset is untried. lok cannot promise that it only reads, and may not know all of a project's files that it loads. ";

  @Test
  void thePageIsCurrent() {
    GeneratedFile.assertIsCurrent(
        "docs/reference/presets.md",
        """
      <!-- Generated from presets.toml by PresetsReferenceTest. Do not edit. -->

      # Presets

      A preset is what lok knows about one agent CLI or HTTP API. Each preset is a backend that you can ask without any config, as in `lok ask -b claude "Hello"`. To change one, or to use it under a second name, give it a table in your config:

      ```toml
      [backends.claude]
      model = "sonnet"

      [backends.careful]
      kind = "claude"
      model = "opus"
      ```

      [Config keys](config-keys.md) lists what such a table can hold. For a program that has no preset, use `kind = "cli"`, or [`kind = "acp"`](acp-agents.md) if it speaks the Agent Client Protocol.

      | Preset | Protocol | Reports | Retries | Asked by default |
      |---|---|---|---|---|
      %s
      - **Reports** says which figures can come with an answer. A budget can count only those. For a backend that reports tokens, you can set prices in its table.
      - **Retries** is how often lok repeats a failed call if your config does not say. Most agent CLIs already retry by themselves.
      - **Asked by default** applies if your config neither declares a backend nor sets `defaults.backends`. lok asks the other presets only when you name or declare them.

      ## Agent CLIs

      lok starts each agent CLI that it has been tried with so that it may read the project but not change it. `@path` and a leading `/command` in a prompt stay text. The versions below were tried against a stand-in model server.

      Your `args` combine with the flags shown here. If you give one of those flags another value, yours replaces it. In a command line, `{dir}` is the working folder, and another name in braces is a temporary file.

      The command lines are those of a reading call. The lists below them give the flags that other calls add or replace. [Agent CLIs](agent-clis.md) explains those calls.

      An API key in the environment can move a CLI from your subscription to metered billing. `lok doctor` warns of that. To prevent it, unset the variable in the backend's table, as in `env = { ANTHROPIC_API_KEY = false }`.

      Some CLIs load settings or code from the project, whatever their flags. Such files need your consent, which `lok trust` gives, before a run may ask that CLI.
      %s
      ## HTTP APIs

      | Preset | Default address | Variable for another address | Variable for the key |
      |---|---|---|---|
      %s
      A key from a preset's variable goes only to the default address, or to the one in the preset's address variable. A backend whose `command` names another host needs its own `api_key` or `api_key_env`.
      """
            .formatted(
                each(preset -> !preset.needsCommand(), PresetsReferenceTest::summaryRow),
                each(Preset::isAgentCli, PresetsReferenceTest::cliSection),
                each(preset -> preset.protocol().isHttp(), PresetsReferenceTest::httpRow)));
  }

  private static String each(Predicate<Preset> which, Function<Preset, String> text) {
    return Preset.all().stream().filter(which).map(text).collect(joining());
  }

  private static String summaryRow(Preset preset) {
    List<String> reports = preset.facts().get("reports").texts();
    return row(
        code(preset.name()),
        switch (preset.protocol()) {
          case CLI -> "agent CLI";
          case ACP -> "Agent Client Protocol";
          case OLLAMA -> "Ollama's API";
          case OPENAI -> "OpenAI's API";
          case ANTHROPIC -> "Anthropic's API";
        },
        reports.isEmpty() ? "nothing" : String.join(" and ", reports),
        Integer.toString(preset.maxRetries()),
        preset.protocol() == BackendKind.OLLAMA
            ? "if `ollama` is installed, or " + code(preset.urlVariable()) + " is set"
            : preset.isReadOnlyCli() ? "if it is installed" : "no");
  }

  private static String httpRow(Preset preset) {
    return row(
        code(preset.name()),
        code(preset.command()),
        code(preset.urlVariable()),
        code(preset.keyVariable())
            + (preset.tokenVariable().isEmpty()
                ? ""
                : ", or " + code(preset.tokenVariable()) + " for a bearer token"));
  }

  private static String cliSection(Preset preset) {
    Json facts = preset.facts();
    String about =
        ((preset.isUntried() ? UNTRIED : "")
                + facts.get("restriction").string()
                + " "
                + facts.get("caveats").string())
            .strip();
    return "\n### %s\n\n%s\n\n```text\n%s\n```\n\n".formatted(preset.name(), about, command(preset))
        + item("Tried with version", facts.get("tried_version").string())
        + item("To install", commandOrAdvice(preset.install()))
        + item("To sign in", preset.signIn())
        + item("Prompt", preset.takesPromptAsArgument() ? "the last argument" : "on stdin")
        + item("Parser", code(preset.parser()))
        + item("Variables that lok sets", codes(List.copyOf(preset.env().keySet())))
        + item("With `access` edit or run", changes(preset.when("edit")))
        + item("With `access` run, also", changes(preset.when("run")))
        + item("When it works inside lok's sandbox", changes(preset.when("confined")))
        + item("With `effort`", changes(preset.when("effort")))
        + item("To keep a session", changes(preset.when("session")))
        + item("To resume a session", changes(preset.when("resume")))
        + item("Its own state", codes(preset.statePaths()))
        + item("When it works", facts.get("working").string())
        + item("Variables that switch to metered billing", codes(preset.meteredVariables()))
        + (preset.isUntried() && preset.projectFiles().isNull()
            ? ""
            : consentItems(preset.projectFiles()));
  }

  private static String changes(Json table) {
    var parts = new ArrayList<String>();
    table.get("flags").items().forEach(flag -> parts.add(code(String.join(" ", flag.texts()))));
    parts.add(code(String.join(" ", table.get("last").texts())));
    table.get("drops").texts().forEach(flag -> parts.add("no " + code(flag)));
    table.get("env").fields().keySet().forEach(name -> parts.add("another " + code(name)));
    table.get("files").fields().keySet().forEach(name -> parts.add("another " + code(name)));
    return parts.stream().filter(part -> !part.isEmpty()).collect(joining(", "));
  }

  private static String consentItems(Json project) {
    List<String> loads = project.get("loads").texts();
    return item("Files that need consent", loads.isEmpty() ? "none" : codes(loads))
        + project.get("harmless").fields().entrySet().stream()
            .map(
                file ->
                    item(
                        code(file.getKey()) + " needs no consent if it has only these keys",
                        codes(file.getValue().texts())))
            .collect(joining())
        + item(
            "A `.env` needs consent only if a variable matches one of these regular expressions",
            codes(project.get("variables").texts()));
  }

  private static String command(Preset preset) {
    var words = new ArrayList<>(List.of(preset.command()));
    words.addAll(MergedArguments.combine(preset, List.of()).preset());
    words.addAll(preset.lastArguments());
    if (preset.takesPromptAsArgument()) {
      words.addAll(List.of(preset.promptFlag(), "PROMPT"));
    }
    return words.stream().filter(word -> !word.isEmpty()).collect(joining(" "));
  }

  /// `install` is either a command or advice in words, which starts with "install".
  private static String commandOrAdvice(String install) {
    return install.startsWith("install ") ? install : code(install);
  }

  private static String item(String label, String value) {
    return value.isEmpty() ? "" : "- " + label + ": " + value + "\n";
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String codes(List<String> texts) {
    return texts.stream().map(PresetsReferenceTest::code).collect(joining(", "));
  }

  private static String code(String text) {
    return text.isEmpty() ? "" : "`" + text + "`";
  }
}
