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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The proxy that `https_proxy`, `http_proxy`, `all_proxy` and `no_proxy` choose, in either case.
record Proxies(Environment environment) {
  /// A connection that is yet to be made, to the target or through its proxy.
  HttpURLConnection open(URI target) throws IOException {
    // The password is left out, since a proxy is sent the whole address.
    URI bare =
        target.getRawUserInfo() == null
            ? target
            : URI.create(target.toString().replace("//" + target.getRawUserInfo() + "@", "//"));
    String ascii = bare.toASCIIString();
    URL url = (ascii.equals(bare.toString()) ? bare : URI.create(ascii)).toURL();
    URI proxy = of(target).orElse(null);
    if (proxy == null) {
      return (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
    }
    var address =
        InetSocketAddress.createUnresolved(
            proxy.getHost(), proxy.getPort() < 0 ? 80 : proxy.getPort());
    var connection = (HttpURLConnection) url.openConnection(new Proxy(Proxy.Type.HTTP, address));
    if (!url.getProtocol().equals("https")) {
      Http.basic(proxy)
          .ifPresent(value -> connection.setRequestProperty("Proxy-Authorization", value));
    } else if (proxy.getUserInfo() != null) {
      connection.setAuthenticator(new TunnelPassword(proxy.getUserInfo()));
    }
    return connection;
  }

  /// As a header, the password would go through the tunnel to the server.
  private static final class TunnelPassword extends Authenticator {
    private final String[] user;
    private boolean isGiven;

    TunnelPassword(String userInfo) {
      user = userInfo.split(":", 2);
    }

    @Override
    protected @Nullable PasswordAuthentication getPasswordAuthentication() {
      if (isGiven || getRequestorType() != RequestorType.PROXY) {
        return null;
      }
      isGiven = true; // A wrong one, tried again and again, could lock the account.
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
