package dev.lok.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.WebClient;
import dev.lok.scenario.WebTest;
import dev.lok.web.page.Address;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class WebServerTest extends WebTest {
  private NotesPage page;
  private WebClient web;
  private URI root;

  @BeforeEach
  void serveTheNotes() {
    page = new NotesPage(lok.env("NOTES_API_KEY", "sk-0123456789abcdefghij"));
    web = new WebClient(page.server.address());
    root = URI.create(page.server.address());
  }

  @AfterEach
  void stop() {
    page.close();
  }

  /// Sends these lines as they are, which no HTTP client would, and returns the whole answer.
  private String send(String... lines) throws IOException {
    try (var socket = new Socket(root.getHost(), root.getPort())) {
      String request =
          (String.join("\r\n", lines) + "\r\nConnection: close\r\n\r\n")
              .replace("/TOKEN/", root.getPath())
              .replace("PORT", String.valueOf(root.getPort()));
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GET /TOKEN/notes,         127.0.0.1:PORT,   Accept: */*,                     200",
    "GET /TOKEN/notes,         127.0.0.1:PORT,   Origin: http://127.0.0.1:PORT,   200",
    "HEAD /TOKEN/notes,        127.0.0.1:PORT,   Accept: */*,                     200",
    "GET /TOKEN/,              127.0.0.1:PORT,   Accept: */*,                     303",
    "GET /,                    127.0.0.1:PORT,   Accept: */*,                     403",
    "GET /notes,               127.0.0.1:PORT,   Accept: */*,                     403",
    "GET /assets/lok.js,       127.0.0.1:PORT,   Accept: */*,                     403",
    "GET /0000/notes,          127.0.0.1:PORT,   Accept: text/event-stream,       403",
    "GET /TOKEN/notes,         example.com:PORT, Accept: */*,                     403",
    "GET /TOKEN/notes,         127.0.0.1:PORT,   Host: example.com,               403",
    "GET /TOKEN/notes,         127.0.0.1:PORT,   Origin: null,                    403",
    "POST /TOKEN/notes,        127.0.0.1:PORT,   Origin: http://127.0.0.1:1,      403",
    "GET /TOKEN/assets/../layout.html, 127.0.0.1:PORT, Accept: */*,               404",
    "GET /TOKEN/assets/base.css, 127.0.0.1:PORT, Accept: */*,                     404",
    "GET /TOKEN/notes/,        127.0.0.1:PORT,   Accept: */*,                     404",
    "DELETE /TOKEN/notes,      127.0.0.1:PORT,   Accept: */*,                     405"
  })
  void onlyThePagesOwnRequestsAreAnswered(String request, String host, String header, int status)
      throws IOException {
    assertThat(send(request + " HTTP/1.1", "Host: " + host, header))
        .startsWith("HTTP/1.1 " + status)
        .contains("default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';")
        .containsIgnoringCase("Referrer-Policy: same-origin");
  }

  @Test
  void aRefusalDoesNotRevealTheToken() throws IOException {
    assertThat(send("GET / HTTP/1.1", "Host: 127.0.0.1:PORT"))
        .contains("Open the address that `lok ui` printed")
        .doesNotContain(root.getPath());
  }

  @Test
  void eachStartHasItsOwnToken() {
    try (var other = new NotesPage(lok)) {
      assertThat(URI.create(other.server.address()).getPath())
          .matches("/[0-9a-f]{32}/")
          .isNotEqualTo(root.getPath());
    }
  }

  @Test
  void theSingleUseAddressLeadsToThePageOnce() throws IOException {
    String request = "GET " + URI.create(page.server.singleUseAddress()).getPath() + " HTTP/1.1";
    assertThat(send(request, "Host: 127.0.0.1:PORT")).contains("Location: " + root.getPath());
    assertThat(send(request, "Host: 127.0.0.1:PORT")).startsWith("HTTP/1.1 403");
  }

  @Test
  void anActionSaysWhatItDidAndWhichCommandDoesTheSame() {
    Document view = web.post("notes", "text", AWKWARD + "\r\n+ é").ok();
    assertThat(page.notes).containsExactly(AWKWARD + "\n+ é");
    assertThat(view.select(".notice .command").text())
        .startsWith("lok --team 'the team' note '<img");
    assertThat(view.select("#messages").text()).contains("Added.", "Warning: notes are not saved");
    assertThat(view.select("main script, main img")).isEmpty();
  }

  @Test
  void aPartOfAPathMayHoldAnyText() {
    page.notes.addAll(List.of("a/b + c?", "a"));
    assertThat(web.get(Address.of("notes", "/b + c?").text()).ok().select("li").eachText())
        .containsExactly("a/b + c?");
  }

  @Test
  void aLongListHasPagesThatKeepItsFilter() {
    page.notes.addAll(List.of("a1", "b", "a2", "a3", "a4"));
    Document first = web.get("notes?word=a").ok();
    assertThat(first.select(".pager").text()).isEqualTo("1 to 3 of 4 Next");
    Document second = web.get(first.select("[rel=next]").attr("href")).ok();
    assertThat(second.select("li").eachText()).containsExactly("a4");
    assertThat(web.get("notes?word=a&page=9").ok().select(".pager").text())
        .isEqualTo("4 to 4 of 4 Previous");
  }

  @Test
  void aBadRequestNamesItsCauseAndChangesNothing() {
    assertThat(web.get("notes?page=x").hasStatus(400).text()).contains("page cannot be x");
    assertThat(web.post("notes").hasStatus(400).text()).contains("the request has no text");
    assertThat(web.post("notes", "%", "").hasStatus(400).text()).contains("as %25");
    assertThat(web.post("notes", "text", "x".repeat(4 << 20)).hasStatus(400).text())
        .contains("more than 4 MB");
    assertThat(web.get("nothing").hasStatus(404).text()).contains("no view at nothing");
    assertThat(page.notes).isEmpty();
  }

  @Test
  void backticksInAMessageMarkCodeIfTheyPair() {
    page.notes.addAll(List.of("<b>", "a`b"));
    assertThat(web.post("notes", "text", "<b>").html().select("#messages code").text())
        .isEqualTo("<b>");
    assertThat(web.post("notes", "text", "a`b").html().text()).contains("`a`b` is there already");
  }

  @Test
  void anErrorHidesTheKeysThatItQuotes() {
    page.notes.add("sk-0123456789abcdefghij");
    assertThat(web.post("notes", "text", page.notes.getFirst()).hasStatus(400).text())
        .contains("is there already")
        .doesNotContain("0123456789");
  }

  @Test
  void aBugFailsOnlyItsOwnRequest() {
    page.notes.add("bug");
    assertThat(web.get("notes").hasStatus(500).text()).contains("lok has a bug");
    assertThat(page.traces).singleElement().asString().contains("NotesPage.list");
    page.notes.clear();
    web.get("notes").ok();
  }
}
