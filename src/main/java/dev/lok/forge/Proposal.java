package dev.lok.forge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// A pushed branch, for which a pull request is to be opened.
///
/// @param url the repository's address
public record Proposal(String url, String base, String branch, String title, Post body) {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?:(https?)://(?:[^/@]*@)?([^/]+)/|(?:[\\w+]+://)?(?:[^/@]*@)?([^/:]+)(?::\\d+/|[:/]))(.+?)(?:\\.git)?/*");

  /// Where the pull request is, or else where a person can open it; empty if lok cannot tell.
  ///
  /// @param trouble why the forge's CLI did not open it, if it was tried
  public record Result(boolean isOpen, String url, @Nullable Diagnostic trouble) {}

  public Result open(Environment environment, Processes processes) throws InterruptedException {
    Matcher address = ADDRESS.matcher(url);
    if (url.matches("(file://|/).*") || !address.matches()) {
      return new Result(false, "", null);
    }
    String host = requireNonNullElse(address.group(2), String.valueOf(address.group(3)));
    String path = address.group(4);
    if (host.equals("ssh.dev.azure.com")) {
      host = "dev.azure.com";
      path = path.replaceFirst("^v3/([^/]+/[^/]+)/", "$1/_git/");
    }
    String web = requireNonNullElse(address.group(1), "https") + "://" + host + "/" + path;
    String program =
        path.contains("/_git/")
            ? "az"
            : host.contains("gitlab")
                ? "glab"
                : host.contains("github")
                        || environment.variable("GH_HOST").equals(Optional.of(host))
                    ? "gh"
                    : "";
    String page =
        web
            + switch (program) {
              case "az" ->
                  "/pullrequestcreate?sourceRef=" + encoded(branch) + "&targetRef=" + encoded(base);
              case "glab" ->
                  "/-/merge_requests/new?merge_request%5Bsource_branch%5D="
                      + encoded(branch)
                      + "&merge_request%5Btarget_branch%5D="
                      + encoded(base);
              default ->
                  host.contains("bitbucket")
                      ? "/pull-requests/new?source=" + encoded(branch) + "&dest=" + encoded(base)
                      : "/compare/" + base + "..." + branch;
            };
    var client = new Client(program, environment, processes);
    try {
      return program.isEmpty() || !client.isInstalled()
          ? new Result(false, page, null)
          : new Result(true, open(client, host, path, web), null);
    } catch (DiagnosticException e) {
      return new Result(
          false,
          page,
          e.firstError()
              .as(Diagnostic.Severity.WARNING)
              .help("the branch is pushed, so you can open the pull request yourself"));
    }
  }

  private String open(Client client, String host, String path, String web)
      throws InterruptedException {
    return switch (client.program()) {
      case "gh" ->
          Words.ending(
              client.run(
                  List.of(
                      "pr",
                      "create",
                      "--repo",
                      host + "/" + path,
                      "--base",
                      base,
                      "--head",
                      branch,
                      "--title",
                      Post.title(title),
                      "--body-file",
                      "-"),
                  body.text()),
              1);
      case "glab" ->
          new GitLab(client)
              .send(
                  host,
                  "POST",
                  "projects/" + path.replace("/", "%2F") + "/merge_requests",
                  Json.object()
                      .with("source_branch", branch)
                      .with("target_branch", base)
                      .with("title", Post.title(title))
                      .with("description", body.text()))
              .get("web_url")
              .string();
      default -> {
        List<String> parts = List.of(web.split("/"));
        int git = parts.indexOf("_git");
        yield web
            + "/pullrequest/"
            + client
                .json(
                    List.of(
                        "repos",
                        "pr",
                        "create",
                        "--organization",
                        String.join("/", parts.subList(0, git - 1)),
                        "--project",
                        URLDecoder.decode(parts.get(git - 1), UTF_8),
                        "--repository",
                        URLDecoder.decode(parts.getLast(), UTF_8),
                        "--source-branch",
                        branch,
                        "--target-branch",
                        base,
                        "--title",
                        Post.title(title),
                        "--output",
                        "json"),
                    "")
                .getFirst()
                .get("pullRequestId")
                .display();
      }
    };
  }

  private static String encoded(String name) {
    return URLEncoder.encode(name, UTF_8);
  }
}
