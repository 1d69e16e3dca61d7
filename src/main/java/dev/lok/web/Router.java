package dev.lok.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.web.page.Route;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// Finds the route for a path, and reads the values that a request carries.
final class Router {
  /// A route, with the parts of the path that its names stand for.
  record Match(Route route, Map<String, List<String>> parts) {}

  private final List<Route> routes;

  Router(List<Route> routes) {
    this.routes = List.copyOf(routes);
  }

  /// Returns the routes that have this path, in the order in which they were listed.
  List<Match> find(String encodedPath) {
    List<String> parts =
        Stream.of(encodedPath.split("/", -1))
            .map(part -> decode(part.replace("+", "%2B")))
            .toList();
    return routes.stream().flatMap(route -> match(route, parts).stream()).toList();
  }

  private static Optional<Match> match(Route route, List<String> parts) {
    String[] pattern = route.path().split("/", -1);
    if (pattern.length != parts.size()) {
      return Optional.empty();
    }
    var named = new HashMap<String, List<String>>();
    for (int i = 0; i < pattern.length; i++) {
      if (pattern[i].startsWith("{") && !parts.get(i).isEmpty()) {
        named.put(pattern[i].substring(1, pattern[i].length() - 1), List.of(parts.get(i)));
      } else if (!pattern[i].equals(parts.get(i))) {
        return Optional.empty();
      }
    }
    return Optional.of(new Match(route, named));
  }

  /// Reads a query or a form. A browser sends each line break of a form as CRLF.
  static Map<String, List<String>> fields(String encoded) {
    var fields = new HashMap<String, List<String>>();
    for (String pair : encoded.split("&", -1)) {
      String[] sides = pair.split("=", 2);
      fields
          .computeIfAbsent(decode(sides[0]), _ -> new ArrayList<>())
          .add(sides.length == 2 ? decode(sides[1]).replace("\r\n", "\n") : "");
    }
    return fields;
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      throw Diagnostic.error("the request has a `%` with no character code after it")
          .help("write a percent sign as %25")
          .usageError();
    }
  }
}
