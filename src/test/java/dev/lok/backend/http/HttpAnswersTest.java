package dev.lok.backend.http;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// What lok makes of the answers and errors that servers give. The JSON here has single quotes.
class HttpAnswersTest extends ServedScenarioTest {
  private static final String HALF = "{'choices':[{'delta':{'content':'half'}}]}";
  private static final String STOP = "{'choices':[{'delta':{},'finish_reason':'stop'}]}";

  @ParameterizedTest
  @CsvSource({
    "openai, stop",
    "openai, eos",
    "openai, eos_token",
    "openai, STOP",
    "openai, end_turn",
    "anthropic, end_turn",
    "anthropic, stop_sequence",
    "ollama, stop"
  })
  void aKnownGoodReasonIsASuccess(String kind, String reason) {
    ask(kind, 200, endingWith(kind, reason), "-q").prints("half");
  }

  @ParameterizedTest
  @CsvSource({
    "openai, abort, transient error",
    "openai, tool_calls, call a tool",
    "openai, model_length, cut off",
    "openai, recitation, `recitation`",
    "openai, '', no finish reason",
    "anthropic, tool_use, call a tool",
    "anthropic, novel, `novel`",
    "anthropic, refusal, refused to answer: half",
    "anthropic, '', no finish reason",
    "ollama, unload, `unload`",
    "ollama, '', no finish reason"
  })
  void anyOtherReasonIsAFailure(String kind, String reason, String said) {
    ask(kind, 200, endingWith(kind, reason)).exits(1).stdout("").says(said);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "error: {'code':500,'message':'slot lost'}",
        "error: slot lost",
        "event: error\ndata: {'message':'slot lost'}",
        "event: error\ndata: slot lost",
        "data: {'object':'error','message':'slot lost'}",
        "data: {'choices':[{'delta':{},'error':{'message':'slot lost'}}]}",
        "data: [{'error':{'message':'slot lost'}}]",
        "data: slot lost",
        "slot lost"
      })
  void anErrorInsideAStreamIsAFailure(String error) {
    ask("openai", 200, events(HALF) + error + "\n\n" + events(STOP, "[DONE]"))
        .exits(1)
        .stdout("")
        .says("slot lost");
  }

  @Test
  void anErrorAfterTheFinishReasonIsAFailureToo() {
    ask("openai", 200, events(HALF, STOP, "{'error':'slot lost'}")).exits(1).says("slot lost");
  }

  @Test
  void partsAreJoinedAndThoughtsLeftOut() {
    String parts =
        "[{'type':'thinking','thinking':[{'type':'text','text':'Hm'}]},"
            + "{'type':'text','text':'one '},'and ',{'type':'text','text':'a '}]";
    String first = "{'choices':[{'delta':{'content':" + parts + "}}]}";
    ask("openai", 200, "\uFEFF" + events(first, HALF, STOP), "-q").prints("one and a half");
  }

  @Test
  void aPartThatIsNotTextIsAFailure() {
    String image = "{'choices':[{'delta':{'content':[{'type':'image_url','image_url':'u'}]}}]}";
    ask("openai", 200, events(HALF, image, STOP)).exits(1).says("is not text", "image_url");
  }

  @Test
  void anthropicsBlockMayStartWithText() {
    String start = "{'type':'content_block_start','content_block':{'type':'text','text':'a '}}";
    ask("anthropic", 200, events(start) + endingWith("anthropic", "end_turn"), "-q")
        .prints("a half");
  }

  @Test
  void aRefusalIsShownInItsOwnWords() {
    String piece = "{'choices':[{'delta':{'refusal':'%s'}}]}";
    ask("openai", 200, events(piece.replace("%s", "Not "), piece.replace("%s", "today."), STOP))
        .exits(1)
        .says("refused to answer: Not today.");
  }

  @Test
  void aRoutersReasonIsShown() {
    ask(
            "openai",
            400,
            "{'error':{'message':'Provider returned error','metadata':{'provider_name':'Acme',"
                + "'raw':'{\\'error\\':{\\'message\\':\\'too long\\'}}'}}}")
        .exits(1)
        .says("Provider returned error: Acme says: too long");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          openai    | quota      | {'error':{'message':'No.','type':'insufficient_quota','code':'other'}}
          openai    | quota      | {'error':{'message':'No.','code':'project_spend_limit_exceeded'}}
          openai    | quota      | {'error':{'message':'Rate limit exceeded: free-models-per-day'}}
          openai    | quota      | [{'error':{'message':'Please retry in 1ms.','details':[{'violations':[{'quotaId':'RequestsPerDay'}]}]}}]
          openai    | rate limit | [{'error':{'message':'You exceeded your current quota.','details':[{'violations':[{'quotaId':'RequestsPerMinute'}]}]}}]
          openai    | rate limit | {'error':{'message':'You exceeded your current quota of requests per minute.'}}
          anthropic | rate limit | {'type':'error','error':{'type':'rate_limit_error','message':'No.'}}
          anthropic | quota      | {'type':'error','error':{'type':'rate_limit_error','message':'No.','details':{'error_code':'enforced_spend_limit_reached'}}}
          """)
  void aLimitPerMinuteIsToldFromSpentCredit(String kind, String failure, String body) {
    ask(kind, 429, body).exits(1).says(failure + " error");
    assertThat(server.seen()).hasSize(failure.equals("quota") ? 1 : 2);
  }

  @Test
  void aWaitInTheBodyCounts() {
    ask("openai", 429, "[{'error':{'message':'No.','details':[{'retryDelay':'600s'}]}}]")
        .exits(1)
        .says("rate limit error", "asked to wait 10m");
    assertThat(server.seen()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          50 | 'completion_tokens':50,'total_tokens':60,'completion_tokens_details':{'reasoning_tokens':40}
          90 | 'completion_tokens':50,'total_tokens':100,'completion_tokens_details':{'reasoning_tokens':40}
          45 | 'completion_tokens':5,'completion_tokens_details':{'reasoning_tokens':40}
          45 | 'completion_tokens':5,'total_tokens':55
          """)
  void reasoningTokensAreCountedOnce(long output, String usage) {
    String last = "{'choices':[],'usage':{'prompt_tokens':10," + usage + "}}";
    Ending ending = ask("openai", 200, events(HALF, STOP, last), "--json").exits(0);
    assertThat(ending.json().get("usage").get("output_tokens").integer()).isEqualTo(output);
  }

  private static String endingWith(String kind, String reason) {
    return switch (kind) {
      case "openai" -> events(HALF, STOP.replace("stop", reason), "[DONE]");
      case "anthropic" ->
          events(
              "{'type':'content_block_delta','delta':{'text':'half'}}",
              "{'type':'message_delta','delta':{'stop_reason':'" + reason + "'}}",
              "{'type':'message_stop'}");
      default -> "{'message':{'content':'half'},'done':true,'done_reason':'" + reason + "'}\n";
    };
  }

  private static String events(String... each) {
    return Stream.of(each).map(event -> "data: " + event + "\n\n").collect(joining());
  }

  private Ending ask(String kind, int status, String body, String... flags) {
    server.reply(status, body.replace('\'', '"'));
    return lok.config(
            "[backends.api]\nmodel = 'm'\nmax_retries = 1\nretry_delay = 1\nkind = '%s'\ncommand = '%s'"
                .formatted(kind, server.url()))
        .run(Stream.concat(Stream.of("ask", "hi"), Stream.of(flags)).toArray(String[]::new));
  }
}
