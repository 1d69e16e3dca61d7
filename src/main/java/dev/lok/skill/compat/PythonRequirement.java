package dev.lok.skill.compat;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Splits a PEP 508 requirement into its parts. Evaluating versions and markers is left to Python.
final class PythonRequirement {
  static final String NAME = "[A-Za-z0-9](?:[\\w.-]*[A-Za-z0-9])?";

  /// pip treats a word with one of these endings as a file instead of a package name.
  static final String ARCHIVE = "(?i).*\\.(whl|zip|tar|tgz|tbz|txz|tlz|tar\\.(gz|bz2|xz|lz|lzma))";

  private static final int MOST_CHARS = 2_000;
  private static final Pattern PARTS =
      Pattern.compile(
          "(?<name>"
              + NAME
              + ")\\s*+(?<extras>\\[[\\w\\s.,-]*+])?\\s*+"
              + "(?:(?<url>@\\s*+\\S+?)(?:(?:\\s+;|;\\s)(?<urlMarker>.+))?"
              + "|(?<versions>[(<>=!~][^;]*+)?(?:;(?<marker>.+))?)");
  private static final Pattern VERSION =
      Pattern.compile("\\s*(===|[<>=!~]=|[<>])\\s*v?\\d[\\w.*+!-]*\\s*");

  private PythonRequirement() {}

  /// Returns empty if the text is not a requirement.
  static Optional<Dependency.Python> parse(String text, String file) {
    Matcher parts = PARTS.matcher(text.strip());
    if (text.length() > MOST_CHARS || !parts.matches() || parts.group("name").matches(ARCHIVE)) {
      return Optional.empty();
    }
    String versions = group(parts, "versions").replaceFirst("^\\((.*)\\)$", "$1");
    if (!versions.isBlank()
        && !Stream.of(versions.split(",")).allMatch(VERSION.asMatchPredicate())) {
      return Optional.empty();
    }
    return Optional.of(
        new Dependency.Python(
            file,
            parts.group("name"),
            (group(parts, "extras") + versions).replaceAll("\\s|,\\s*$", ""),
            group(parts, "marker") + group(parts, "urlMarker"),
            parts.group("url") == null));
  }

  private static String group(Matcher parts, String name) {
    return requireNonNullElse(parts.group(name), "").strip();
  }
}
