package dev.lok.http;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Chooses a proxy from `https_proxy`, `http_proxy`, `all_proxy` and `no_proxy`, in lower or upper
/// case.
final class Proxies {
  /// Java reports a tunnel that was refused only in this text.
  private static final Pattern TUNNEL_REFUSED =
      Pattern.compile("Proxy returns \"HTTP/\\S+ (?!408|429)(4\\d\\d)");

  private final Environment environment;
  private final TunnelPassword password = new TunnelPassword();

  /// The proxies that have refused their password. Trying it again could lock the account.
  private final Set<URI> refusing = ConcurrentHashMap.newKeySet();

  Proxies(Environment environment) {
    this.environment = environment;
  }

  /// Prepares a connection to the target, directly or through its proxy. It does not connect yet.
  HttpURLConnection open(URI target) throws IOException {
    // The password is left out, since a proxy is sent the whole address.
    URL url = URI.create(target.toASCIIString().replaceFirst("^(\\w+://)[^/?#]*@", "$1")).toURL();
    URI proxy = of(target).orElse(null);
    Proxy route = Proxy.NO_PROXY;
    if (proxy != null) {
      if (refusing.contains(proxy)) {
        throw new ProxyRefusedException(HttpURLConnection.HTTP_PROXY_AUTH);
      }
      Authority at = Authority.of(proxy);
      route =
          new Proxy(
              Proxy.Type.HTTP,
              InetSocketAddress.createUnresolved(at.host(), at.port() < 0 ? 80 : at.port()));
    }
    var connection = (HttpURLConnection) url.openConnection(route);
    // Java shares a connection only among requests with the same authenticator.
    connection.setAuthenticator(password);
    if (proxy != null && !url.getProtocol().equals("https")) {
      Http.basic(proxy)
          .ifPresent(value -> connection.setRequestProperty("Proxy-Authorization", value));
    }
    return connection;
  }

  /// Makes the connection, and the tunnel if it needs one.
  void connect(URI target, HttpURLConnection connection) throws IOException {
    of(target).map(proxy -> Authority.of(proxy).userInfo()).ifPresent(TunnelPassword.UNUSED::set);
    try {
      connection.connect();
    } catch (IOException e) {
      Matcher refused = TUNNEL_REFUSED.matcher(String.valueOf(e.getMessage()));
      throw refused.find() ? refusal(target, Integer.parseInt(refused.group(1))) : e;
    } finally {
      TunnelPassword.UNUSED.remove();
    }
  }

  ProxyRefusedException refusal(URI target, int status) {
    var refusal = new ProxyRefusedException(status);
    if (refusal.isAboutPassword()) {
      of(target).ifPresent(refusing::add);
    }
    return refusal;
  }

  /// Gives a proxy its password. As a header, the password would go through the tunnel to the
  /// server. Java asks for it on the thread that connects, and would ask again after each refusal,
  /// so it is given once.
  private static final class TunnelPassword extends Authenticator {
    static final ThreadLocal<@Nullable String> UNUSED = new ThreadLocal<>();

    @Override
    protected @Nullable PasswordAuthentication getPasswordAuthentication() {
      String userInfo = UNUSED.get();
      if (userInfo == null || getRequestorType() != RequestorType.PROXY) {
        return null;
      }
      UNUSED.remove();
      String[] user = userInfo.split(":", 2);
      return new PasswordAuthentication(user[0], (user.length > 1 ? user[1] : "").toCharArray());
    }
  }

  private Optional<URI> of(URI target) {
    if (Http.isLoopback(target) || isExempt(target)) {
      return Optional.empty();
    }
    return variable(target.getScheme() + "_proxy")
        .or(() -> variable("all_proxy"))
        .map(Proxies::parse);
  }

  private boolean isExempt(URI target) {
    Authority server = Authority.of(target);
    String host = server.host().toLowerCase(Locale.ROOT);
    return Stream.of(variable("no_proxy").orElse("").toLowerCase(Locale.ROOT).split("[,\\s]+"))
        .anyMatch(
            entry -> {
              String domain =
                  entry.replaceFirst("^\\*?\\.", "").replaceFirst(":" + server.port() + "$", "");
              return entry.equals("*")
                  || host.equals(domain)
                  || host.endsWith("." + domain)
                  || isInBlock(host, entry);
            });
  }

  /// Whether an IPv4 address lies in a block such as `10.0.0.0/8`.
  private static boolean isInBlock(String host, String block) {
    String quad = "\\d{1,3}(\\.\\d{1,3}){3}";
    if (!host.matches(quad) || !block.matches(quad + "/([12]?\\d|3[012])")) {
      return false;
    }
    int slash = block.indexOf('/');
    int spare = 32 - Integer.parseInt(block.substring(slash + 1));
    return number(host) >> spare == number(block.substring(0, slash)) >> spare;
  }

  private static long number(String quad) {
    return Stream.of(quad.split("\\."))
        .mapToLong(Long::parseLong)
        .reduce(0, (sum, part) -> sum << 8 | part);
  }

  private Optional<String> variable(String name) {
    return environment.variable(name).or(() -> environment.variable(name.toUpperCase(Locale.ROOT)));
  }

  private static URI parse(String address) {
    try {
      var proxy = new URI(address.contains("://") ? address : "http://" + address);
      if (Authority.find(proxy).isPresent() && proxy.getScheme().equals("http")) {
        return proxy;
      }
    } catch (URISyntaxException e) {
      // Reported below, without the address: it may hold a password.
    }
    throw Diagnostic.error("the proxy variable does not name an HTTP proxy")
        .help("write it like http://proxy.example.com:3128, or list this server in no_proxy")
        .failure();
  }
}
