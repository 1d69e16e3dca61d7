package dev.lok.backend.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.json.Json;
import dev.lok.scenario.Ending;
import dev.lok.scenario.Scenario;
import dev.lok.scenario.Server;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpBackendTest extends ServedScenarioTest {
  private static final String KEY = "sk-made-up-123456";
  private static final String OPENAI_HELLO =
      """
      data: {"choices":[{"delta":{"content":"hel"}}]}

      data: {"choices":[{"delta":{"content":"lo"},"finish_reason":"stop"}]}

      data: {"choices":[],"usage":{"prompt_tokens":1000,"completion_tokens":500}}

      data: [DONE]

      """;

  @Test
  void openAiStreamsAndIsPriced() {
    server.reply(200, OPENAI_HELLO);
    Json run =
        api("input_cost_per_million = 2\noutput_cost_per_million = 10")
            .run("ask", "--json", "--system", "Be brief", "hi")
            .exits(0)
            .json();
    assertThat(run.get("output").string()).isEqualTo("hello");
    assertThat(run.get("usage").display())
        .isEqualTo("{\"calls\":1,\"input_tokens\":1000,\"output_tokens\":500,\"cost_usd\":0.007}");
    Server.Seen seen = server.seen().getFirst();
    assertThat(seen.target()).isEqualTo("/v1/chat/completions");
    assertThat(seen.headers())
        .containsEntry("authorization", "Bearer " + KEY)
        .doesNotContainKey("upgrade");
    assertThat(seen.json().get("messages").display())
        .isEqualTo(
            "[{\"role\":\"system\",\"content\":\"Be brief\"},{\"role\":\"user\",\"content\":\"hi\"}]");
  }

  @Test
  void anthropicStreams() {
    server.reply(
        200,
        """
        event: message_start
        data: {"type":"message_start","message":{"usage":{"input_tokens":7,"output_tokens":1}}}

        data: {"type":"content_block_delta","delta":{"type":"text_delta","text":"hello"}}

        data: {"type":"message_delta","delta":{"stop_reason":"end_turn"},"usage":{"output_tokens":3}}

        data: {"type":"message_stop"}

        """);
    Json run = api("kind = 'anthropic'").run("ask", "--json", "hi").exits(0).json();
    assertThat(run.get("output").string()).isEqualTo("hello");
    assertThat(run.get("usage").get("output_tokens").integer()).isEqualTo(3);
    assertThat(server.seen().getFirst().headers()).containsEntry("x-api-key", KEY);
  }

  @ParameterizedTest
  @CsvSource({
    "401, auth, 1",
    "402, quota, 1",
    "404, fatal, 1",
    "429, rate limit, 3",
    "500, transient, 3"
  })
  void onlyWhatWaitingCuresIsRetried(int status, String kind, int requests) {
    server.reply(status, "{\"error\":{\"message\":\"no, " + KEY + "\"}}");
    Ending ending =
        api("").run("ask", "--verbose", "--json", "hi").exits(1).says(kind + " error", "help: ");
    assertThat(server.seen()).hasSize(requests);
    assertThat(ending.out() + ending.err()).doesNotContain(KEY);
  }

  @Test
  void retryAfterSetsTheWait() {
    server.reply(429, "{}", "Retry-After", "1").reply(200, OPENAI_HELLO);
    assertThat(api("").run("ask", "-q", "hi").prints("hello").err())
        .containsPattern("trying again in 1\\.\\ds");
  }

  @Test
  void aStepDoesNotRetryAWrongKey() {
    server.reply(401, "{}");
    api("");
    run("[[steps]]\nname = 'a'\nprompt = 'x'\nretries = 3").exits(1);
    assertThat(server.seen()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "data: {\"choices\":[{\"delta\":{\"content\":\"half\"}}]}\n\n",
        "data: {\"choices\":[{\"delta\":{\"content\":\"half\"},\"finish_reason\":\"length\"}]}\n\n",
        "data: {\"choices\":[{\"delta\":{\"content\":\"half\"}}]}\n\ndata: {\"error\":{\"message\":\"broke\"}}\n\n",
        "data: {\"choices\":[{\"delta\":{},\"finish_reason\":\"stop\"}]}\n\n",
        "<html>a login page</html>"
      })
  void anIncompleteAnswerIsAFailure(String body) {
    server.reply(200, body);
    api("").run("ask", "hi").exits(1).stdout("");
  }

  @Test
  void theKeyDoesNotFollowARedirectToAnotherServer() throws IOException {
    try (var other = new Server()) {
      other.reply(200, OPENAI_HELLO);
      server.reply(307, "", "Location", other.url() + "/v1/chat/completions");
      api("").run("ask", "-q", "hi").prints("hello");
      assertThat(other.seen().getFirst().headers()).doesNotContainKey("authorization");
    }
  }

  @Test
  void theProxyVariableIsFollowed() {
    server.reply(200, OPENAI_HELLO);
    lok.env("http_proxy", server.url())
        .config("[backends.far]\ncommand = 'http://models.invalid/v1'\nmodel = 'm'")
        .run("ask", "-q", "hi")
        .prints("hello");
    assertThat(server.seen().getFirst().target())
        .isEqualTo("http://models.invalid/v1/chat/completions");
  }

  @Test
  void aCrowdOfCallsIsStreamedToo() {
    server.reply(200, OPENAI_HELLO).awaiting(40);
    api("concurrency = 40");
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nconcurrency = 40\nfor_each = "
            + IntStream.range(0, 40).boxed().toList())
        .exits(0);
    assertThat(server.seen()).hasSize(40).allMatch(seen -> seen.json().get("stream").isTrue());
  }

  @Test
  void callsShareConnections() {
    server.reply(200, OPENAI_HELLO).awaiting(8);
    api("concurrency = 8");
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nfor_each = "
            + IntStream.range(0, 64).boxed().toList())
        .exits(0);
    assertThat(server.seen()).hasSize(64);
    assertThat(server.connections()).isBetween(8, 16);
  }

  @Test
  void aModelThatMayNotStreamIsAskedWholeFromThenOn() {
    server
        .reply(400, "{\"error\":{\"message\":\"Verify first.\",\"param\":\"stream\"}}")
        .reply(
            200, "{\"choices\":[{\"message\":{\"content\":\"hi\"},\"finish_reason\":\"stop\"}]}");
    api("concurrency = 1");
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nfor_each = [1, 2]").exits(0);
    assertThat(server.seen())
        .extracting(seen -> seen.json().get("stream").isTrue())
        .containsExactly(true, false, false);
    assertThat(server.seen().getLast().json().get("stream_options").isNull()).isTrue();
  }

  @Test
  void aComplaintAboutAnUpstreamIsNotAboutStreaming() {
    server.reply(400, "{\"error\":{\"message\":\"upstream says no\"}}");
    api("").run("ask", "hi").exits(1);
    assertThat(server.seen()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # The key | the token | authorization | x-api-key
          ''        | tok-12345 | Bearer tok-12345 |
          key-12345 | tok-12345 | Bearer tok-12345 |
          key-12345 | ''        |                  | key-12345
          """)
  void anthropicsTokenGoesToItsGatewayAsABearer(
      String key, String token, String authorization, String keyHeader) {
    server.reply(401, "{\"error\":{\"message\":\"not tok-12345 or key-12345\"}}");
    Ending ending =
        lok.env("ANTHROPIC_BASE_URL", server.url())
            .env("ANTHROPIC_API_KEY", key)
            .env("ANTHROPIC_AUTH_TOKEN", token)
            .run("ask", "-b", "anthropic", "--model", "m", "hi")
            .exits(1);
    assertThat(server.seen().getFirst().headers().get("authorization")).isEqualTo(authorization);
    assertThat(server.seen().getFirst().headers().get("x-api-key")).isEqualTo(keyHeader);
    assertThat(ending.err()).doesNotContain(token.isEmpty() ? key : token);
  }

  @Test
  void anthropicsTokenGoesToNoOtherAddress() {
    server.reply(401, "{}");
    lok.env("ANTHROPIC_AUTH_TOKEN", "tok-12345")
        .config("[backends.anthropic]\nmodel = 'm'\ncommand = '" + server.url() + "'")
        .run("ask", "hi")
        .exits(1);
    assertThat(server.seen().getFirst().headers()).doesNotContainKeys("authorization", "x-api-key");
  }

  @Test
  void aSchemaGoesToTheApiToo() {
    server.reply(
        200, "{\"choices\":[{\"message\":{\"content\":\"{}\"},\"finish_reason\":\"stop\"}]}");
    api("");
    run("[[steps]]\nname = 'a'\nprompt = 'x'\noutput_schema = { type = 'object' }").prints("{}");
    assertThat(server.seen().getFirst().json().get("response_format").get("type").string())
        .isEqualTo("json_schema");
  }

  @Test
  void doctorListsModelsAndAsksNone() {
    server.reply(200, "{\"data\":[{\"id\":\"m\"}]}");
    assertThat(
            api("")
                .run("doctor", "--json")
                .exits(0)
                .json()
                .get("backends")
                .get(0)
                .get("state")
                .string())
        .isEqualTo("ready");
    assertThat(server.seen()).extracting(Server.Seen::target).containsExactly("/v1/models");
  }

  private Scenario api(String more) {
    return lok.env("KEY", KEY)
        .config(
            "[backends.api]\ncommand = '"
                + server.url()
                + "/v1'\nmodel = 'm'\napi_key = '${KEY}'\nmax_retries = 2\nretry_delay = 1\n"
                + more);
  }
}
