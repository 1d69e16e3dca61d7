package dev.lok.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.StringJoiner;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/// Asks the web page for its HTML, with no browser. Every address is relative to the page's root.
public record WebClient(String root) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.ALWAYS)
          .build();

  /// What the server answered, after any redirect.
  public record Reply(int status, String address, Document html) {
    /// Returns the view, and fails unless it has this status.
    public Document hasStatus(int expected) {
      assertThat(status).as(html.text()).isEqualTo(expected);
      return html;
    }

    public Document ok() {
      return hasStatus(200);
    }
  }

  public Reply get(String address) {
    return send(HttpRequest.newBuilder(URI.create(root + address)));
  }

  /// Posts a form. `fields` holds a name, its value, the next name, and so on.
  public Reply post(String address, String... fields) {
    var form = new StringJoiner("&");
    for (int i = 0; i < fields.length; i += 2) {
      form.add(fields[i] + "=" + URLEncoder.encode(fields[i + 1], UTF_8));
    }
    return send(
        HttpRequest.newBuilder(URI.create(root + address))
            .POST(HttpRequest.BodyPublishers.ofString(form.toString())));
  }

  private Reply send(HttpRequest.Builder request) {
    try {
      HttpResponse<String> reply = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(
          reply.statusCode(), reply.uri().toString().replace(root, ""), Jsoup.parse(reply.body()));
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
