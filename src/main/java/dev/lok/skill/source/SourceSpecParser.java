package dev.lok.skill.source;

import static dev.lok.git.RemoteUrl.decode;
import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.git.RemoteUrl;
import dev.lok.http.Authority;
import dev.lok.process.Environment;
import dev.lok.secret.Secrets;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Parses every supported way of writing a source into a [SourceSpec].
final class SourceSpecParser {
  private static final Pattern SHORTHAND =
      Pattern.compile("(?:github:)?(\\w[\\w-]*/[\\w.-]+?)(?:\\.git)?(?:/(.*))?");
  private static final Pattern GITLAB_PAGE =
      Pattern.compile("(/.+?)(?:\\.git)?/-/(?:tree|blob)/(.+)");
  private static final Pattern FORGE_PAGE =
      Pattern.compile(
          "(/[^/]+/[^/]+?)(?:\\.git)?/(?:tree|blob|commit|src/(?:branch|tag|commit))/(.+)");
  private static final Pattern FILE_NAME =
      Pattern.compile("(?i).*\\.(zip|skill|tar|tar\\.gz|tgz|md|toml)");
  private static final Pattern DOWNLOAD_PATH =
      Pattern.compile("/.+/.+/(archive|raw|releases/download|zipball|tarball)/.*");

  private final Environment environment;
  private String rest;
  private @Nullable String ref;
  private @Nullable String choice;

  SourceSpecParser(String text, Environment environment) {
    this.environment = environment;
    this.rest = text.strip();
  }

  SourceSpec parse() {
    if (rest.equals(SourceSpec.BUILT_IN)) {
      return new SourceSpec(SourceSpec.Way.BUILT_IN, rest, null, "", false, null);
    }
    if (rest.startsWith(Npm.PREFIX)) {
      String name = Npm.withoutVersion(rest);
      return new SourceSpec(
          SourceSpec.Way.NPM,
          name,
          name.equals(rest) ? null : rest.substring(name.length() + 1),
          "",
          false,
          null);
    }
    if (rest.startsWith(WellKnownIndex.PREFIX)) {
      String[] halves = rest.split("#", 2);
      return new SourceSpec(
          SourceSpec.Way.WELL_KNOWN,
          halves[0],
          halves.length == 2 ? halves[1] : null,
          "",
          false,
          null);
    }
    if (!rest.matches("(?s)\\w+://.*")
        && !rest.isEmpty()
        && Files.exists(environment.resolve(rest))) {
      return local();
    }
    splitChoiceAndRef();
    if (rest.matches("(?is)https?://.*")) {
      return web();
    }
    Optional<RemoteUrl> url = RemoteUrl.parse(rest);
    if (url.filter(RemoteUrl::isFile).isPresent()) {
      return file(url.get());
    }
    if (url.isPresent() && !rest.matches("git(hub|lab):.*")) {
      return git(rest, "");
    }
    if (rest.matches("gitlab:[\\w.-]+(/[\\w.-]+)+/?")) {
      return git(withSuffix("https://gitlab.com/" + rest.substring("gitlab:".length())), "");
    }
    if (rest.matches("(github|gitlab)\\.com/.+")) {
      rest = "https://" + rest;
      return web();
    }
    Matcher shorthand = SHORTHAND.matcher(rest);
    if (shorthand.matches() && !Files.exists(environment.resolve(rest))) {
      String host = environment.variable("GH_HOST").orElse("github.com");
      return git(
          "https://" + host + "/" + shorthand.group(1) + ".git",
          requireNonNullElse(shorthand.group(2), ""));
    }
    return local();
  }

  private void splitChoiceAndRef() {
    Matcher named = Pattern.compile("(.*[/:#].*[^/])@([^/:@#?]+)").matcher(rest);
    if (named.matches() && !FILE_NAME.matcher(named.group(2)).matches()) {
      rest = named.group(1);
      choice = named.group(2);
    }
    int hash = rest.indexOf('#');
    if (hash >= 0) {
      ref = hash + 1 < rest.length() ? decode(rest.substring(hash + 1)) : null;
      rest = rest.substring(0, hash);
    }
  }

  private SourceSpec local() {
    Path path = environment.resolve(rest);
    if (rest.isEmpty() || !Files.exists(path)) {
      throw refuse(
          rest.matches("(?s)[./~].*")
              ? "there is no file or folder " + rest
              : "`" + Secrets.maskSettings(rest) + "` is not a source",
          "a source is owner/repo, a git URL, npm:NAME, a folder, or an archive's path or URL");
    }
    if (SHORTHAND.matcher(rest).matches() && !FILE_NAME.matcher(rest).matches()) {
      throw refuse(
          "`" + rest + "` could be the folder here or a repository on GitHub",
          "write ./" + rest + " or github:" + rest);
    }
    if (ref != null
        || (Files.isDirectory(path.resolve("objects")) && Files.exists(path.resolve("HEAD")))) {
      return git(path.toString(), "");
    }
    return new SourceSpec(SourceSpec.Way.LOCAL, path.toString(), null, "", false, choice);
  }

  private SourceSpec file(RemoteUrl url) {
    // In `file://./kit`, the start of a relative path is parsed as the host.
    Path path =
        environment.resolve((url.host().equals("localhost") ? "" : url.host()) + url.path());
    boolean isPlain =
        Files.exists(path)
            && !Files.exists(path.resolve(".git"))
            && !Files.exists(path.resolve("HEAD"));
    return isPlain && ref == null
        ? new SourceSpec(SourceSpec.Way.LOCAL, path.toString(), null, "", false, choice)
        : git(rest.replaceFirst("/+$", ""), "");
  }

  private SourceSpec web() {
    URI uri;
    try {
      uri = Authority.parse(rest.replace(" ", "%20"));
    } catch (URISyntaxException e) {
      throw refuse("the address is malformed: " + e.getReason(), "copy it from the browser again");
    }
    RemoteUrl url =
        RemoteUrl.parse(uri.toString())
            .orElseThrow(() -> refuse("the address has no host", "copy it from the browser again"));
    String server =
        url.scheme() + "://" + uri.getRawAuthority().replace("www.github.com", "github.com");
    String path = url.path().replaceFirst("/+$", "");
    if (path.contains("/_git/")) {
      return azure(server + path, requireNonNullElse(uri.getRawQuery(), ""));
    }
    for (Pattern page : List.of(GITLAB_PAGE, FORGE_PAGE)) {
      Matcher parts = page.matcher(path);
      if (parts.matches() && !url.host().startsWith("raw.")) {
        // Drop the ref, because a fragment in a page's URL is a line number or heading.
        return new SourceSpec(
            SourceSpec.Way.GIT,
            server + parts.group(1) + ".git",
            null,
            inside(decode(parts.group(2))),
            true,
            choice);
      }
    }
    boolean forge = url.host().matches("(www\\.)?(github|gitlab)\\.com");
    if ((FILE_NAME.matcher(path).matches() && !(forge && path.matches("/[^/]+/[^/]+")))
        || DOWNLOAD_PATH.matcher(path).matches()) {
      return new SourceSpec(SourceSpec.Way.DOWNLOAD, uri.toString(), null, "", false, choice);
    }
    if (forge || path.endsWith(".git") || ref != null) {
      ref = forge && "readme".equals(ref) ? null : ref;
      return git(forge ? withSuffix(server + path) : server + path, "");
    }
    return new SourceSpec(
        uri.getRawQuery() == null ? SourceSpec.Way.GIT_OR_DOWNLOAD : SourceSpec.Way.DOWNLOAD,
        uri.toString(),
        null,
        "",
        false,
        choice);
  }

  private SourceSpec azure(String repository, String query) {
    String path = "";
    for (String pair : query.split("&", -1)) {
      if (pair.startsWith("path=")) {
        path = decode(pair.substring("path=".length()));
      } else if (pair.matches("version=G[BTC].+")) {
        ref = decode(pair.substring("version=GB".length()));
      }
    }
    return git(repository, path);
  }

  private SourceSpec git(String address, String path) {
    return new SourceSpec(SourceSpec.Way.GIT, address, ref, inside(path), false, choice);
  }

  private static String inside(String path) {
    List<String> parts =
        Stream.of(path.split("/")).filter(part -> !part.isEmpty() && !part.equals(".")).toList();
    if (parts.contains("..")) {
      throw refuse(
          "the path in a source cannot hold `..`",
          "name the folder from the top of the repository");
    }
    return String.join("/", parts);
  }

  private static String withSuffix(String address) {
    return address.replaceFirst("(\\.git)?/*$", "") + ".git";
  }

  private static DiagnosticException refuse(String message, String help) {
    return Diagnostic.error(message).help(help).usageError();
  }
}
