package dev.lok.backend.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import dev.lok.scenario.Ending;
import dev.lok.scenario.Server;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OllamaTest extends ServedScenarioTest {
  private static final String OVERFLOW =
      "{\"error\":\"the input length exceeds the context length\"}";
  private static final Reply ANSWERED = new Reply("hello", Usage.NONE, null);

  @Test
  void anInstalledModelIsPickedAndGetsAWindowThatFits() {
    server
        .reply(200, "{\"models\":[{\"name\":\"nomic-embed-text\"},{\"name\":\"small:1b\"}]}")
        .reply(404, "no such route")
        .reply(200, answer("stop", 10, 10));
    lok.env("OLLAMA_HOST", server.url().substring("http://".length()))
        .run("ask", "-q", "word ".repeat(40_000))
        .prints("hello");
    Json body = server.seen().getLast().json();
    assertThat(body.get("model").string()).isEqualTo("small:1b");
    assertThat(body.get("shift").display()).isEqualTo("false");
    assertThat(body.get("truncate").display()).isEqualTo("false");
    assertThat(windows()).containsExactly(131_072L);
  }

  @ParameterizedTest
  @CsvSource({
    "40000, 131072, 1, 40000",
    "2048, 131072, 1, 8192",
    "2048, 4096, 1, 4096",
    "16384, 131072, 20000, 32768",
    "16384, 20000, 20000, 20000"
  })
  void theWindowIsAtLeastTheModelsOwnAndAtMostWhatItHolds(
      int own, int most, int digits, long window) {
    server.reply(200, shown(own, most)).reply(200, answer("stop", 10, 10));
    ask("7".repeat(digits)).prints("hello");
    assertThat(windows()).containsExactly(window);
  }

  @Test
  void theServersOwnDefaultIsKeptToo() {
    server
        .reply(200, shown(0, 131_072))
        .reply(200, "{\"models\":[]}")
        .reply(200, "{\"done\":true,\"done_reason\":\"load\"}")
        .reply(200, "{\"models\":[{\"name\":\"m:latest\",\"context_length\":64000}]}")
        .reply(200, answer("stop", 10, 10));
    configure();
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nfor_each = [1, 2]").exits(0);
    assertThat(server.seen())
        .extracting(Server.Seen::target)
        .containsExactly(
            "/api/show", "/api/ps", "/api/generate", "/api/ps", "/api/chat", "/api/chat");
    assertThat(windows()).containsExactly(64_000L, 64_000L);
  }

  @Test
  void aWindowThatProvesTooSmallGrowsUpToWhatTheModelHolds() {
    server.reply(200, shown(4096, 20_000)).reply(400, OVERFLOW);
    ask("ab ".repeat(4000) + "c".repeat(9000))
        .exits(1)
        .says("exceeds the context length", "send less");
    assertThat(windows()).containsExactly(16_384L, 20_000L);
  }

  @Test
  void aWindowNeverGrowsPastWhatThePromptCouldNeed() {
    server.reply(404, "").reply(400, OVERFLOW);
    ask("hi").exits(1);
    assertThat(windows()).containsExactly(8192L);
  }

  @ParameterizedTest
  @CsvSource({
    "length, 8000, filled the window of 8192",
    "stop, 9000, dropped part of the prompt",
  })
  void anAnswerThatFillsTheWindowIsAFailure(String reason, int written, String said) {
    server.reply(200, shown(8192, 8192)).reply(200, answer(reason, 192, written));
    ask("hi").exits(1).says(said);
  }

  @Test
  void aPromptThatOllamaCutIsAFailure() {
    server.reply(404, "").reply(200, answer("stop", 4096, 10));
    ask("word ".repeat(40_000)).exits(1).says("cut the prompt");
  }

  @Test
  void aCallDoesNotTimeOutWhileAnotherIsServed() throws InterruptedException {
    var queue = new OllamaQueue();
    var served = new CountDownLatch(1);
    TaskScope.Task<Reply> first =
        () ->
            queue.within(
                Duration.ZERO,
                onPiece ->
                    () -> {
                      for (int piece = 0; piece < 150; piece++) {
                        onPiece.run();
                        Thread.sleep(20);
                      }
                      served.countDown();
                      return ANSWERED;
                    });
    TaskScope.Task<Reply> second =
        () ->
            queue.within(
                Duration.ofSeconds(2),
                _ ->
                    () -> {
                      served.await();
                      return ANSWERED;
                    });
    assertThat(TaskScope.all(List.of(first, second), 2)).containsOnly(ANSWERED);
  }

  @Test
  void aCallThatIsServedForeverTimesOut() throws InterruptedException {
    Duration limit = Duration.ofMillis(100);
    Reply reply =
        new OllamaQueue()
            .within(
                limit,
                onPiece ->
                    () -> {
                      while (true) {
                        onPiece.run();
                        Thread.sleep(10);
                      }
                    });
    assertThat(reply.failure()).isEqualTo(CallFailure.timedOut(limit));
  }

  @Test
  void aServerThatAnswersNobodyTimesOut() {
    server.reply(200, "").awaiting(99);
    configure();
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nfor_each = [1, 2]\ntimeout = '200ms'")
        .exits(1)
        .says("no answer within");
  }

  private static String shown(int own, int most) {
    return """
    {"parameters": "top_k 20%s",
     "model_info": {"general.architecture": "qwen3", "qwen3.context_length": %d}}
    """
        .formatted(own == 0 ? "" : "\\nnum_ctx      " + own, most);
  }

  private static String answer(String reason, int read, int written) {
    return """
    {"message":{"content":"hello"},"done":true,"done_reason":"%s","prompt_eval_count":%d,"eval_count":%d}
    """
        .formatted(reason, read, written);
  }

  private List<Long> windows() {
    return server.seen().stream()
        .filter(seen -> seen.target().equals("/api/chat"))
        .map(seen -> seen.json().get("options").get("num_ctx").integer())
        .toList();
  }

  private void configure() {
    lok.config("[backends.ollama]\nmodel = 'm'\ncommand = '" + server.url() + "'");
  }

  private Ending ask(String prompt) {
    configure();
    return lok.run("ask", "-q", prompt);
  }
}
