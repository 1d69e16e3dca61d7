package dev.lok.skill.source;

import static java.util.stream.Collectors.joining;

import dev.lok.git.RemoteUrl;
import dev.lok.process.Environment;
import dev.lok.secret.Secrets;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A parsed source argument.
///
/// @param address a URL, which may contain credentials, or an absolute path
/// @param path the requested part of the source, or empty for all of it
/// @param refInPath whether the path starts with a ref, which can be split off only with the
///   server's list of refs
/// @param choice the name after `@`
public record SourceSpec(
    Way way,
    String address,
    @Nullable String ref,
    String path,
    boolean refInPath,
    @Nullable String choice) {
  /// The source of lok's own skill.
  public static final String BUILT_IN = "builtin";

  /// How a source is fetched.
  public enum Way {
    GIT,
    DOWNLOAD,
    /// A URL that could be a repository or a download. Git is tried first.
    GIT_OR_DOWNLOAD,
    LOCAL,
    NPM,
    /// One skill from a site's `.well-known` index. The ref is the skill's name.
    WELL_KNOWN,
    BUILT_IN
  }

  /// Parses a source. Throws a `DiagnosticException` if the text is not one.
  public static SourceSpec parse(String text, Environment environment) {
    return new SourceSpecParser(text, environment).parse();
  }

  /// Returns the address without any password, token or signature.
  public String publicAddress() {
    if (way == Way.LOCAL || way == Way.NPM) {
      return address;
    }
    String[] halves =
        RemoteUrl.parse(address).map(RemoteUrl::withoutCredentials).orElse(address).split("\\?", 2);
    String query =
        halves.length < 2
            ? ""
            : Stream.of(halves[1].split("&"))
                .filter(
                    pair ->
                        !Secrets.isSecretName(pair.split("=", 2)[0])
                            && !pair.matches("(?i)[\\w-]*(sig|signature|auth)=.*"))
                .collect(joining("&"));
    return halves[0] + (query.isEmpty() ? "" : "?" + query);
  }
}
