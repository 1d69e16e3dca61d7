package dev.lok.skill.source;

import static java.util.stream.Collectors.joining;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.process.Environment;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Which sources skills may come from.
///
/// @param lists a source must fit a pattern of each
/// @param inRoot where relative paths start
public record Allowance(List<List<String>> lists, Environment inRoot) {
  /// Throws a `DiagnosticException` unless the address is allowed.
  public void require(String address) {
    for (List<String> patterns : lists) {
      String place = place(address);
      if (place.matches("(?i)(.*/)?(\\.|%2e){1,2}(/.*)?")
          || patterns.stream().noneMatch(pattern -> fits(pattern, place))) {
        throw Diagnostic.error(address + " is not among the `allowed_sources`")
            .help(
                patterns.isEmpty()
                    ? "the list under [skills] is empty"
                    : "[skills] allows " + String.join(", ", patterns))
            .objection();
      }
    }
  }

  /// A pattern covers all that lies below it, and `*` stands for any text within one part.
  private boolean fits(String pattern, String place) {
    String own = place(pattern.matches("[\\w-]+/.*") ? "github.com/" + pattern : pattern);
    return pattern.equals("*")
        || (own.equals("npm:*") && place.startsWith(Npm.PREFIX))
        || place.matches(
            Stream.of(own.split("\\*+", -1))
                .map(Pattern::quote)
                .collect(joining("[^/]*", "(?s)", "(/.*)?")));
  }

  /// `host/path` whatever the protocol, an absolute path, or `npm:NAME`.
  private String place(String address) {
    String text =
        address
            .replaceFirst("^" + WellKnown.PREFIX, "")
            .replaceFirst("^github:", "github.com/")
            .replaceFirst("^gitlab:", "gitlab.com/");
    if (Hub.isLocal(text)) {
      return Folders.resolved(inRoot.resolve(text.replaceFirst("^file://(localhost)?", "")))
          .toString()
          .replaceFirst("(\\.git)?/*$", "");
    }
    return text.startsWith(Npm.PREFIX)
        ? Npm.withoutVersion(text)
        : (text.contains("://")
                ? text.replaceFirst("^[\\w+]+://([^/]*@)?", "")
                : text.replaceFirst("^([^/]*@)?([^/:]+):(?!\\d+(/|$))/?", "$2/"))
            .replaceFirst("(\\.git)?/*([?#].*)?$", "")
            .toLowerCase(Locale.ROOT);
  }
}
