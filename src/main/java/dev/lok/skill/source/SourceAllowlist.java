package dev.lok.skill.source;

import static java.util.stream.Collectors.joining;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.git.RemoteUrl;
import dev.lok.process.Environment;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Enforces `allowed_sources`, the setting that limits where skills may come from.
///
/// @param lists the pattern lists. A source must match a pattern in every list.
/// @param inRoot the environment in which relative paths are resolved
public record SourceAllowlist(List<List<String>> lists, Environment inRoot) {
  private static final Pattern DOT_SEGMENT = Pattern.compile("(^|[/\\\\])\\.{1,2}([/\\\\]|$)");

  /// Throws a `DiagnosticException` unless the source is allowed.
  public void require(SourceSpec source) {
    for (List<String> patterns : lists) {
      String place = place(source);
      if (DOT_SEGMENT.matcher(RemoteUrl.decode(place)).find()
          || patterns.stream().noneMatch(pattern -> fits(pattern, place))) {
        throw Diagnostic.error(source.publicAddress() + " is not among the `allowed_sources`")
            .help(
                patterns.isEmpty()
                    ? "the list under [skills] is empty"
                    : "[skills] allows " + String.join(", ", patterns))
            .objection();
      }
    }
  }

  /// Whether a pattern matches. It also covers everything below it, and `*` matches any text within
  /// one path segment.
  private boolean fits(String pattern, String place) {
    String own = placeOfPattern(pattern);
    return pattern.equals("*")
        || (own.equals("npm:*") && place.startsWith(Npm.PREFIX))
        || (!place.isEmpty()
            && !own.isEmpty()
            && place.matches(
                Stream.of(own.split("\\*+", -1))
                    .map(Pattern::quote)
                    .collect(joining("[^/]*", "(?s)", "(/.*)?"))));
  }

  /// Normalises a source to `host/path` for any protocol, an absolute path, or `npm:NAME`. The
  /// result is empty if it is none of those.
  private String place(SourceSpec source) {
    String address = source.address();
    return switch (source.way()) {
      case NPM -> Npm.withoutVersion(address);
      case WELL_KNOWN -> placeOfUrl(address.substring(WellKnownIndex.PREFIX.length()));
      default -> address.startsWith("/") ? placeOfPath(address) : placeOfUrl(address);
    };
  }

  /// Normalises a pattern, which may be a short form such as `acme/kit`, `gitlab:acme` or
  /// `example.com:8443/acme`.
  private String placeOfPattern(String pattern) {
    String text =
        pattern
            .replaceFirst("^" + WellKnownIndex.PREFIX, "")
            .replaceFirst("^github:|^(?=[\\w-]+/)", "github.com/")
            .replaceFirst("^gitlab:", "gitlab.com/");
    if (text.startsWith(Npm.PREFIX)) {
      return Npm.withoutVersion(text);
    } else if (text.contains("://")) {
      return placeOfUrl(text);
    }
    return Hub.isLocal(text)
        ? placeOfPath(text)
        : placeOfUrl("https://" + text.replaceFirst("^([^/:\\[]+):(?!\\d+(/|$))/?", "$1/"));
  }

  private String placeOfUrl(String address) {
    return RemoteUrl.parse(address)
        .map(
            url ->
                url.isFile()
                    ? placeOfPath(url.path())
                    : (url.hostAndPort()
                            + (url.repository().isEmpty() ? "" : "/" + url.repository()))
                        .toLowerCase(Locale.ROOT))
        .orElse("");
  }

  private String placeOfPath(String path) {
    return Folders.resolved(inRoot.resolve(path)).toString().replaceFirst("(?<=.)(\\.git)?/*$", "");
  }
}
