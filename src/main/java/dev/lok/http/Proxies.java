package dev.lok.http;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.process.Environment;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/// The proxy that `https_proxy`, `http_proxy`, `all_proxy` and `no_proxy` choose, in either case.
final class Proxies extends ProxySelector {
  private final Environment environment;

  Proxies(Environment environment) {
    this.environment = environment;
  }

  @Override
  public List<Proxy> select(URI target) {
    return List.of(
        of(target)
            .map(
                proxy ->
                    new Proxy(
                        Proxy.Type.HTTP,
                        InetSocketAddress.createUnresolved(
                            proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort())))
            .orElse(Proxy.NO_PROXY));
  }

  @Override
  public void connectFailed(URI target, SocketAddress proxy, IOException e) {
    // The request itself fails with this, and is reported there.
  }

  Optional<URI> of(URI target) {
    if (Http.isLoopback(target) || isExempt(target)) {
      return Optional.empty();
    }
    return variable(target.getScheme() + "_proxy")
        .or(() -> variable("all_proxy"))
        .map(Proxies::parse);
  }

  private boolean isExempt(URI target) {
    String host = target.getHost().toLowerCase(Locale.ROOT);
    return Stream.of(variable("no_proxy").orElse("").toLowerCase(Locale.ROOT).split("[,\\s]+"))
        .anyMatch(
            entry -> {
              String domain =
                  entry.replaceFirst("^\\*?\\.", "").replaceFirst(":" + target.getPort() + "$", "");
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
      if (proxy.getHost() != null && proxy.getScheme().equals("http")) {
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
