package dev.lok.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Where a call goes. The server is the proxy for every address, so no call leaves the machine.
class AddressesTest extends ScenarioTest {
  static final String HELLO =
      "{\"choices\":[{\"message\":{\"content\":\"hello\"},\"finish_reason\":\"stop\"}]}";

  private Server proxy;

  @BeforeEach
  void startProxy() throws IOException {
    proxy = new Server();
    lok.env("all_proxy", proxy.url());
  }

  @AfterEach
  void stopProxy() {
    proxy.close();
  }

  @ParameterizedTest
  @CsvSource({
    "openai, OPENAI_BASE_URL, htp://gateway.invalid/v1",
    "openai, OPENAI_BASE_URL, gateway.invalid/v1",
    "openai, OPENAI_BASE_URL, http://me:hunter22@gate way.invalid",
    "anthropic, ANTHROPIC_BASE_URL, https://",
    "anthropic, ANTHROPIC_BASE_URL, http://a_b.invalid:99999",
    "ollama, OLLAMA_HOST, gateway.invalid:port"
  })
  void aVariableThatIsNoAddressStopsOnlyItsBackend(String name, String variable, String value) {
    lok.env(variable, value).config("[backends." + name + "]\nmodel = 'm'");
    String problem = variable + " is not an address";
    assertThat(lok.run("backends").exits(0).out()).contains(problem).doesNotContain("hunter22");
    assertThat(lok.run("doctor", "--json").out()).contains(problem);
    lok.run("ask", "-b", name, "hi").exits(2).says(problem);
    run("[[steps]]\nname = 'a'\nshell = 'echo fine'").prints("fine");
    assertThat(proxy.seen()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "command = 'http://gateway.invalid /v1'",
        "command = 'gateway.invalid/v1'\nbackend_type = 'claude-api'",
        "command = 'htps://gateway.invalid'\nbackend_type = 'claude-api'",
        "base_url = 'http://gateway.invalid'"
      })
  void aTableWithNoReadableAddressIsRefused(String table) {
    lok.config("[backends.anthropic]\nmodel = 'm'\napi_key = 'made-up'\n" + table)
        .run("ask", "hi")
        .exits(2)
        .says("`command`");
  }

  @Test
  void aHostNameMayHoldAnUnderscore() {
    proxy.reply(307, "", "Location", "http://other_one.invalid/chat").reply(200, HELLO);
    lok.env("OPENAI_BASE_URL", "http://me:a+b%21@my_gateway.invalid:4000/v1")
        .run("ask", "-q", "-b", "openai", "--model", "m", "hi")
        .prints("hello");
    assertThat(proxy.seen())
        .extracting(seen -> seen.target() + " " + seen.headers().get("authorization"))
        .containsExactly(
            "http://my_gateway.invalid:4000/v1/chat/completions Basic bWU6YStiIQ==",
            "http://other_one.invalid/chat null");
  }

  @Test
  void soMayThatOfASkill() {
    proxy.reply(200, "---\nname: kit\ndescription: A kit.\n---\nBody.\n");
    lok.run("skill", "add", "http://skill_site.invalid/kit/SKILL.md", "-y").exits(0);
    assertThat(lok.read(".agents/skills/kit/SKILL.md")).contains("Body.");
  }

  @Test
  void aProxyThatRefusesItsPasswordIsAskedOnce() {
    proxy.reply(407, "", "Proxy-Authenticate", "Basic realm=\"x\"");
    lok.env("all_proxy", proxy.url().replace("//", "//me:stale@"))
        .config("[backends.far]\ncommand = 'http://far.invalid'\nmodel = 'm'\nconcurrency = 1");
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nfor_each = [1, 2, 3]\nretries = 2")
        .exits(1)
        .says("auth error", "the proxy wants another user name or password");
    assertThat(proxy.seen()).hasSize(1);
  }
}
