package dev.lok.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

final class LibraryLoggingIT extends ScenarioTest {
  private static final String JGIT_LINE = "DEBUG org.eclipse.jgit";

  /// These settings are meant for another Java program, such as Maven.
  @BeforeEach
  void askForEveryLogOnStdout() {
    lok.env(
        "JDK_JAVA_OPTIONS",
        "-Dorg.slf4j.simpleLogger.defaultLogLevel=trace"
            + " -Dorg.slf4j.simpleLogger.logFile=System.out");
  }

  @Test
  void librariesLogOnlyWithVerboseAndOnlyToStderr() {
    lok.file("../kit/SKILL.md", "---\nname: tea\ndescription: Tea.\n---\nBoil.")
        .sh("cd ../kit && git init -q && git add -A && git commit -qm tea")
        .exits(0);

    var quiet = lok.sh("lok skill add \"file://$BOX/kit\"").exits(0);
    assertThat(quiet.out() + quiet.err()).doesNotContain("DEBUG", "SLF4J");

    var verbose = lok.sh("lok skill add --verbose --global \"file://$BOX/kit\"").exits(0);
    assertThat(verbose.err()).contains(JGIT_LINE).doesNotContain("SLF4J", "FileSnapshot");
    assertThat(verbose.out()).doesNotContain("DEBUG");
  }

  @Test
  void theLogHoldsNoPromptAndNoKey() {
    lok.env("SHOP_API_KEY", "sk-shop-0123456789abcdef")
        .replying("m", "{\"word\": \"private-answer\"}")
        .workflow(
            """
            [[steps]]
            name = "ask"
            backend = "m"
            prompt = "private-prompt {{ env.SHOP_API_KEY }}"
            output_schema = { type = "object", properties = { word = { type = "string" } } }
            """);

    String log = lok.sh("lok run --verbose w.toml && lok report --verbose --html").exits(0).err();

    assertThat(log).doesNotContain("0123456789abcdef");
    assertThat(log.lines().filter(line -> line.matches("(TRACE|DEBUG|INFO|WARN|ERROR) .*")))
        .noneMatch(line -> line.contains("private-"));
  }

  @Test
  void theMcpLibraryNeverLogsAMessage() {
    lok.file(
        "messages",
        """
        {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"protocolVersion": \
        "2025-06-18", "capabilities": {}, "clientInfo": {"name": "private-name", "version": "1"}}}
        {"jsonrpc": "2.0", "method": "notifications/initialized"}
        {"jsonrpc": "2.0", "method": "notifications/unknown", "params": {"text": "private-prompt"}}
        """);

    var served = lok.sh("lok mcp --verbose <messages").exits(0);

    assertThat(served.out().lines()).isNotEmpty().allMatch(line -> line.startsWith("{"));
    assertThat(served.err()).doesNotContain("private-");
  }
}
