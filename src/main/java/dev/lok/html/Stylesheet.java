package dev.lok.html;

import static java.util.stream.Collectors.joining;

import dev.lok.files.Resources;
import java.util.List;

/// The one design that the web page and a report share.
public final class Stylesheet {
  private static final List<String> PARTS =
      List.of(
          "base",
          "markdown",
          "diff",
          "runs",
          "race",
          "findings",
          "skills",
          "changes",
          "waves",
          "charts");

  private Stylesheet() {}

  public static String text() {
    return PARTS.stream()
        .map(part -> Resources.text("html/assets/" + part + ".css"))
        .collect(joining());
  }
}
