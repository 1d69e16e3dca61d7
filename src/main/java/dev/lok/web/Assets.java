package dev.lok.web;

import dev.lok.files.Resources;
import dev.lok.html.Stylesheet;
import java.util.Optional;

/// The page's style, script and icon. No other resource of lok's is served.
final class Assets {
  /// A file's media type and content.
  record Asset(String type, String text) {}

  private Assets() {}

  static Optional<Asset> find(String path) {
    return switch (path) {
      case "assets/lok.css" -> Optional.of(new Asset("text/css", Stylesheet.text()));
      case "assets/lok.js" -> Optional.of(new Asset("text/javascript", read("lok.js")));
      case "assets/icon.svg" -> Optional.of(new Asset("image/svg+xml", read("icon.svg")));
      default -> Optional.empty();
    };
  }

  private static String read(String name) {
    return Resources.text("html/assets/" + name);
  }
}
