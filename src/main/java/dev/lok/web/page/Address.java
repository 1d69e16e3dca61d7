package dev.lok.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.net.URLEncoder;
import java.util.stream.Stream;

/// An address within the page, such as `runs/0d80?step=fix`. It is relative to the page's root,
/// which holds the token.
public record Address(String text) {
  /// Joins the parts of a path. A part may hold any text, even a slash.
  public static Address of(String... parts) {
    return new Address(Stream.of(parts).map(Address::encode).collect(joining("/")));
  }

  /// Adds a query parameter, unless the value is empty.
  public Address with(String name, String value) {
    return value.isEmpty()
        ? this
        : new Address(text + (text.contains("?") ? "&" : "?") + encode(name) + "=" + encode(value));
  }

  private static String encode(String part) {
    return URLEncoder.encode(part, UTF_8).replace("+", "%20");
  }
}
