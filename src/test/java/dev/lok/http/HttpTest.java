package dev.lok.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lok.process.Environment;
import dev.lok.process.TaskScope;
import dev.lok.scenario.Server;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// What goes over the wire, against servers that misbehave.
final class HttpTest {
  private static final String OK = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";

  private final Semaphore hangUps = new Semaphore(0);
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private ServerSocket server;

  @AfterEach
  void stop() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void aPostThatGetsNoAnswerIsNotSentAgain() throws IOException {
    URI url = serve("");
    assertThatThrownBy(() -> http(Map.of()).send(url, Map.of(), Map.of(), "{}"))
        .isInstanceOf(IOException.class);
    assertThat(heard).hasSize(1);
  }

  @Test
  void aPostThatGetsNoAnswerOnAKeptConnectionIsNotSentAgain() throws IOException {
    URI url = serve(OK, "");
    Http http = http(Map.of());
    assertThat(http.send(url, Map.of(), Map.of(), "").body()).hasContent("ok");
    assertThatThrownBy(() -> http.send(url, Map.of(), Map.of(), ""))
        .isInstanceOf(IOException.class);
    assertThat(heard).hasSize(2);
  }

  @Test
  void aKeptConnectionThatTheServerHasClosedFailsNoPost() throws IOException, InterruptedException {
    URI url = serve(OK);
    Http http = http(Map.of());
    for (int call = 0; call < 3; call++) {
      assertThat(http.send(url, Map.of(), Map.of(), "{}").body()).hasContent("ok");
      hangUps.acquire();
    }
    assertThat(heard).hasSize(3);
  }

  @Test
  void aRefusalOnAKeptConnectionKeepsItsBody() throws IOException {
    try (var kept = new Server().reply(200, "ok").reply(401, "expired")) {
      Http http = http(Map.of());
      URI url = URI.create(kept.url());
      assertThat(http.send(url, Map.of(), Map.of(), "{}").body()).hasContent("ok");
      assertThat(http.send(url, Map.of(), Map.of(), "{}").body()).hasContent("expired");
    }
  }

  @Test
  void aBodyThatEndsEarlyIsNoDownload() throws IOException {
    URI url = serve("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nhalf");
    assertThatThrownBy(() -> Download.of(url, "kit", 1, http(Map.of()), _ -> {}))
        .hasMessageContaining("cannot download kit");
  }

  @Test
  void aDateThatHasPassedAsksForNoWait() throws IOException {
    URI url = serve("HTTP/1.1 429 No\r\nRetry-After: Tue, 1 Jan 2019 00:00:00 GMT\r\n\r\n");
    assertThat(http(Map.of()).send(url, Map.of(), Map.of(), null).retryAfter()).isZero();
  }

  @Test
  void aRefusalKeepsItsBody() throws IOException {
    URI url =
        serve(
            "HTTP/1.1 401 No\r\nWWW-Authenticate: Basic realm=\"x\"\r\nContent-Length: 7\r\n\r\nbad key");
    assertThat(http(Map.of()).send(url, Map.of(), Map.of(), "{}").body()).hasContent("bad key");
    assertThat(heard).hasSize(1);
  }

  @Test
  void aProxyGetsItsOwnPasswordAndNoneInTheAddress() throws IOException {
    URI proxy = serve("HTTP/1.1 204 OK\r\n\r\n");
    var _ =
        http(Map.of("http_proxy", "me:pw@" + proxy.getAuthority()))
            .send(URI.create("http://u:secreté@far.invalid/a"), Map.of(), Map.of(), null);
    assertThat(heard.getFirst())
        .startsWith("GET http://far.invalid/a ")
        .contains("Proxy-Authorization: Basic bWU6cHc=")
        .doesNotContain("secret");
  }

  @Test
  void aTunnelIsGivenThePasswordOnceAndNeverTheKey() throws IOException {
    URI proxy =
        serve(
            "HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm=\"x\"\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
    Http http = http(Map.of("https_proxy", "me:pw@" + proxy.getAuthority()));
    for (int call = 0; call < 3; call++) {
      assertThatThrownBy(
              () ->
                  http.send(
                      URI.create("https://far.invalid/"),
                      Map.of(),
                      Map.of("Authorization", "key"),
                      "{}"))
          .isInstanceOf(ProxyRefusedException.class)
          .hasMessageContaining("407");
    }
    assertThat(heard)
        .allMatch(head -> head.startsWith("CONNECT far.invalid:443 ") && !head.contains("key"))
        .filteredOn(head -> head.contains("Basic bWU6cHc="))
        .hasSize(1);
  }

  @Test
  void aTimeLimitEndsAnExchangeThatHangs() throws IOException, InterruptedException {
    server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    var pages = new JsonPages(http(Map.of()), Map.of());
    assertThat(TaskScope.within(Duration.ofMillis(200), () -> pages.get(address()))).isEmpty();
  }

  private static Http http(Map<String, String> variables) {
    return new Http(new Environment(Path.of("/"), variables, Clock.systemUTC()));
  }

  private URI address() {
    return URI.create("http://127.0.0.1:" + server.getLocalPort() + "/");
  }

  /// Gives every request of a connection the next of these answers, and hangs up after the last.
  private URI serve(String... answers) throws IOException {
    server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              while (!server.isClosed()) {
                try (Socket call = server.accept()) {
                  var in = new BufferedReader(new InputStreamReader(call.getInputStream(), UTF_8));
                  for (String answer : answers) {
                    heard.add(in.lines().takeWhile(line -> !line.isEmpty()).collect(joining("\n")));
                    call.getOutputStream().write(answer.getBytes(UTF_8));
                  }
                  call.shutdownOutput();
                  hangUps.release();
                  var _ = in.skip(Long.MAX_VALUE);
                } catch (IOException | UncheckedIOException e) {
                  // The client or the test has ended.
                }
              }
            });
    return address();
  }
}
