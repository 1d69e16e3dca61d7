package dev.lok.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BudgetTest extends ScenarioTest {
  private static final String ANSWER =
      "{\"choices\": [{\"message\": {\"content\": \"ok\"}, \"finish_reason\": \"stop\"}], \"usage\": {\"prompt_tokens\": 90, \"completion_tokens\": 10}}";
  private static final String MANY =
      "steps = [{ name = 'a', for_each = 'range(40)', prompt = '{{ item }}', continue_on_error = true }]";

  private Server server(String more) throws IOException {
    var server = new Server();
    lok.config(
        "[backends.api]\ncommand = '" + server.url() + "'\nmodel = 'm'\nretry_delay = 1\n" + more);
    return server;
  }

  @Test
  void theCallLimitIsExactAndCountsRetriesAndEarlierAttempts() throws IOException {
    try (Server server = server("").reply(500, "{}").reply(200, ANSWER)) {
      run(MANY, "--max-calls", "7").exits(4).says("budget of 7 calls", "--max-calls N");
      lok.run("runs", "resume").exits(4);
      assertThat(server.seen()).hasSize(7);
      lok.run("runs", "resume", "--max-calls", "20").exits(4);
      assertThat(server.seen()).hasSize(20);
      assertThat(
              lok.run("runs", "resume", "--max-calls", "99", "--json")
                  .exits(0)
                  .json()
                  .get("usage")
                  .get("calls")
                  .integer())
          .isEqualTo(server.seen().size());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"max_tokens = 250", "max_cost = 0.0025"})
  void noCallStartsOnceALimitIsReached(String limit) throws IOException {
    try (Server server =
        server(
                "concurrency = 1\ninput_cost_per_million = 10\noutput_cost_per_million = 10\n[budget]\n"
                    + limit)
            .reply(200, ANSWER)) {
      assertThat(run(MANY).exits(4).err()).doesNotContain("cannot be enforced");
      assertThat(server.seen()).hasSize(3);
      assertThat(lok.run("usage", "--by", "day", "--json").json().get("usage").get(0).display())
          .contains(
              "\"name\":\"2026-03-0",
              "\"calls\":3,\"input_tokens\":270,\"output_tokens\":30,\"cost_usd\":0.003,\"notional_cost_usd\":null");
    }
  }

  @Test
  void aPanelIsNotCutShortInSilence() {
    lok.replying("a", "one").replying("b", "two");
    run("steps = [{ name = 's', backend = 'a,b', prompt = 'x' }]", "--max-calls", "1").exits(4);
    lok.run("runs", "resume", "--max-calls", "2").exits(4);
    lok.run("runs", "resume", "--max-calls", "3").exits(0);
    assertThat(lok.prompts("a").size() + lok.prompts("b").size()).isEqualTo(3);
  }

  @Test
  void aCostLimitThatCannotHoldIsSaidOnce() {
    lok.replying("plain", "ok");
    assertThat(run(MANY, "--max-cost", "1").exits(0).err())
        .containsOnlyOnce("plain reports no cost");
  }

  @Test
  void aSubscriptionsCostIsMarkedAsNotional() {
    lok.tool(
        "claude", "echo '{\"type\": \"result\", \"result\": \"ok\", \"total_cost_usd\": 0.25}'");
    lok.run("ask", "x").exits(0);
    lok.env("ANTHROPIC_API_KEY", "a-made-up-key").run("ask", "x").exits(0);
    assertThat(lok.onTerminal().run("usage").exits(0).out())
        .contains("~$0.5000", "█", "$0.2500 is notional");
  }
}
