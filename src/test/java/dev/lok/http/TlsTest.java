package dev.lok.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.scenario.Ending;
import dev.lok.scenario.ScenarioTest;
import dev.lok.scenario.Server;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// HTTPS, against a loopback server whose certificate no public authority signed.
class TlsTest extends ScenarioTest {
  private static final String PASSWORD = "made-up";

  @TempDir private static Path keys;

  private final List<String> tunnels = new CopyOnWriteArrayList<>();
  private Server server;
  private ServerSocket plain;

  @BeforeAll
  static void certify() throws IOException, InterruptedException, GeneralSecurityException {
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-alias",
                "server",
                "-keyalg",
                "EC",
                "-dname",
                "CN=server",
                "-ext",
                "san=ip:127.0.0.1,dns:*.lab.invalid",
                "-keystore",
                keys.resolve("server.p12").toString(),
                "-storepass",
                PASSWORD)
            .start();
    assertThat(keytool.waitFor()).isZero();
    Files.writeString(
        keys.resolve("ca.pem"),
        "# A comment, as bundles have.\n-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(store().getCertificate("server").getEncoded())
            + "\n-----END CERTIFICATE-----\n");
  }

  @BeforeEach
  void startServers() throws IOException, GeneralSecurityException {
    var own = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    own.init(store(), PASSWORD.toCharArray());
    var context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), null, null);
    server = Server.secure(context);
    plain = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    lok.env("SSL_CERT_FILE", keys.resolve("ca.pem").toString());
  }

  @AfterEach
  void stopServers() throws IOException {
    server.close();
    plain.close();
  }

  @Test
  void onlyTheVariableMakesAPrivateAuthorityTrusted() {
    server.reply(200, AddressesTest.HELLO);
    ask(server.url()).prints("hello");
    lok.env("SSL_CERT_FILE", "").run("ask", "again").exits(1).says("fatal error", "SSL_CERT_FILE");
    assertThat(server.seen()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"absent.pem", "empty.pem", "prose.pem"})
  void aFileOfNoCertificatesIsAnError(String file) {
    lok.file("empty.pem", "").file("prose.pem", "hello").env("SSL_CERT_FILE", file);
    ask(server.url()).exits(1).says("cannot use " + file + ", which SSL_CERT_FILE names");
  }

  @Test
  void aSkillIsDownloadedWithIt() {
    server.reply(200, "---\nname: kit\ndescription: A kit.\n---\nBody.\n");
    lok.run("skill", "add", server.url() + "/kit/SKILL.md", "-y").exits(0);
    assertThat(lok.read(".agents/skills/kit/SKILL.md")).contains("Body.");
  }

  @Test
  void gitGetsPastTheHandshakeWithIt() {
    server.reply(404, "");
    lok.run("skill", "add", server.url() + "/team/kit.git", "-y").exits(1).says("not found");
    assertThat(server.seen()).isNotEmpty();
  }

  @Test
  void aLineThatDropsDuringTheHandshakeIsTransient() {
    serve(call -> assertThat(call.getInputStream().read(new byte[16_384])).isPositive());
    ask("https://127.0.0.1:" + plain.getLocalPort()).exits(1).says("transient error");
  }

  @Test
  void oneTunnelCarriesSeveralCallsToAHostWithAnUnderscore() {
    server.reply(200, AddressesTest.HELLO);
    startProxy();
    configure("https://my_gateway.lab.invalid");
    run("[[steps]]\nname = 'a'\nprompt = '{{ item }}'\nfor_each = [1, 2, 3]").exits(0);
    assertThat(tunnels).hasSize(1);
    assertThat(server.seen())
        .hasSize(3)
        .allMatch(seen -> !seen.headers().containsKey("proxy-authorization"));
  }

  @ParameterizedTest
  @CsvSource({"my_gateway.other.invalid", "a.my_gateway.lab.invalid", "gateway.other.invalid"})
  void aCertificateForAnotherNameIsRefused(String host) {
    server.reply(200, AddressesTest.HELLO);
    startProxy();
    ask("https://" + host).exits(1).says("fatal error");
    assertThat(tunnels).hasSize(1);
    assertThat(server.seen()).isEmpty();
  }

  private static KeyStore store() throws IOException, GeneralSecurityException {
    return KeyStore.getInstance(keys.resolve("server.p12").toFile(), PASSWORD.toCharArray());
  }

  private void configure(String url) {
    lok.config(
        "[backends.m]\nmodel = 'm'\nmax_retries = 0\nconcurrency = 1\ncommand = '" + url + "'");
  }

  private Ending ask(String url) {
    configure(url);
    return lok.run("ask", "-q", "hi");
  }

  /// A proxy that wants a password, and whose every tunnel leads to the server.
  private void startProxy() {
    lok.env("https_proxy", "me:pw@127.0.0.1:" + plain.getLocalPort());
    serve(
        call -> {
          var head = new StringBuilder();
          while (head.indexOf("\r\n\r\n") < 0) {
            int next = call.getInputStream().read();
            if (next < 0) {
              return;
            }
            head.append((char) next);
          }
          if (head.indexOf("Basic bWU6cHc=") < 0) {
            send(call, "407 No\r\nProxy-Authenticate: Basic realm=\"x\"\r\nConnection: close");
            return;
          }
          tunnels.add(head.toString());
          try (var far = new Socket(plain.getInetAddress(), URI.create(server.url()).getPort())) {
            send(call, "200 OK");
            handle(far, _ -> far.getInputStream().transferTo(call.getOutputStream()));
            call.getInputStream().transferTo(far.getOutputStream());
          }
        });
  }

  private static void send(Socket call, String head) throws IOException {
    call.getOutputStream().write(("HTTP/1.1 " + head + "\r\n\r\n").getBytes(ISO_8859_1));
  }

  private interface Handler {
    void handle(Socket call) throws IOException;
  }

  private void serve(Handler handler) {
    Thread.startVirtualThread(
        () -> {
          try {
            while (true) {
              handle(plain.accept(), handler);
            }
          } catch (IOException e) {
            // The test has ended.
          }
        });
  }

  private static void handle(Socket call, Handler handler) {
    Thread.startVirtualThread(
        () -> {
          try (call) {
            handler.handle(call);
          } catch (IOException e) {
            // One side has hung up.
          }
        });
  }
}
