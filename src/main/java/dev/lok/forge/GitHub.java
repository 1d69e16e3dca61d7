package dev.lok.forge;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.git.FileDiff;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// GitHub, through `gh`.
record GitHub(Client gh) implements Forge {
  private static final Pattern COMMENT =
      Pattern.compile("https?://([^/]+)/([^/]+/[^/]+)/.*#issuecomment-(\\d+)");
  private static final Pattern TOO_LARGE =
      Pattern.compile(
          "(?i)HTTP 406|too[ _]large|exceeded the maximum|taking too long|printed too much");
  private static final String EMPTY_BLOB = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";

  @Override
  public Topic read(Ticket ticket) throws InterruptedException {
    return topic(view(ticket, "title,body,url,comments"));
  }

  @Override
  public List<FileDiff> diff(Ticket pullRequest) throws InterruptedException {
    try {
      return FileDiff.readAll(gh.text(words(pullRequest, "diff", "--color", "never")));
    } catch (DiagnosticException e) {
      if (!TOO_LARGE.matcher(e.firstError().message()).find()) {
        throw e;
      }
      return listedFiles(pullRequest);
    }
  }

  @Override
  public Commits commits(Ticket pullRequest) throws InterruptedException {
    Json view = view(pullRequest, "url,baseRefName,baseRefOid,headRefOid");
    return new Commits(
        view.get("url").string(),
        view.get("baseRefOid").string(),
        view.get("headRefOid").string(),
        List.of(
            "refs/pull/" + pullRequest.number() + "/head",
            "refs/heads/" + view.get("baseRefName").string()));
  }

  @Override
  public Checks checks(Ticket pullRequest) throws InterruptedException {
    return new GitHubChecks(this, pullRequest).read();
  }

  @Override
  public List<Topic> openIssues() throws InterruptedException {
    return gh
        .json(
            List.of(
                "issue",
                "list",
                "--state",
                "open",
                "--limit",
                "100000",
                "--json",
                "title,body,url"),
            "")
        .getFirst()
        .items()
        .stream()
        .map(GitHub::topic)
        .toList();
  }

  @Override
  public String file(String title, Post body) throws InterruptedException {
    return Words.ending(
        gh.run(
            List.of("issue", "create", "--title", Post.title(title), "--body-file", "-"),
            body.text()),
        1);
  }

  @Override
  public void write(Ticket ticket, @Nullable String id, Post body) throws InterruptedException {
    Matcher url = COMMENT.matcher(requireNonNullElse(id, ""));
    if (url.matches()) {
      String path = "repos/" + url.group(2) + "/issues/comments/" + url.group(3);
      gh.api(url.group(1), path, "--method", "PATCH", "--input", "-")
          .send(Json.object().with("body", body.text()));
    } else {
      gh.run(words(ticket, "comment", "--body-file", "-"), body.text());
    }
  }

  /// Gives the new pull request's address.
  String open(Proposal proposal, Repository repository) throws InterruptedException {
    List<String> words =
        List.of(
            "pr",
            "create",
            "--repo",
            repository.host() + "/" + repository.path(),
            "--base",
            proposal.base(),
            "--head",
            proposal.branch(),
            "--title",
            Post.title(proposal.title()),
            "--body-file",
            "-");
    return Words.ending(gh.run(words, proposal.body().text()), 1);
  }

  /// GitHub's list of files has a patch for most of them, and ends after 3,000.
  private List<FileDiff> listedFiles(Ticket pullRequest) throws InterruptedException {
    Json view = view(pullRequest, "url,changedFiles");
    // In a fork, a bare number may stand for a pull request of the upstream. Its URL says which.
    Ticket exact = Ticket.parse(Ticket.Kind.PR, view.get("url").string());
    String path =
        "repos/" + exact.repository() + "/pulls/" + exact.number() + "/files?per_page=100";
    var files = new ArrayList<FileDiff>();
    try {
      gh.api(exact.host(), path, "--paginate").items().forEach(file -> files.add(listedFile(file)));
    } catch (DiagnosticException e) {
      return List.of(FileDiff.missing("the whole pull request", e.firstError().message()));
    }
    long unlisted = requireNonNullElse(view.get("changedFiles").integer(), 1L) - files.size();
    if (unlisted > 0) {
      files.add(
          FileDiff.missing(Words.count(unlisted, "more file"), "GitHub does not list them all"));
    }
    return files;
  }

  private static FileDiff listedFile(Json file) {
    String name = file.get("filename").string();
    String status = file.get("status").string();
    String patch = file.get("patch").string();
    boolean isEmptyFile = status.equals("added") && file.get("sha").string().equals(EMPTY_BLOB);
    return FileDiff.of(
        status.equals("added") || status.equals("copied")
            ? ""
            : status.equals("renamed") ? file.get("previous_filename").string() : name,
        status.equals("removed") ? "" : name,
        patch,
        patch.isEmpty() && !isEmptyFile ? "GitHub shows no diff of it" : "");
  }

  Json view(Ticket ticket, String fields) throws InterruptedException {
    return gh.json(words(ticket, "view", "--json", fields), "").getFirst();
  }

  private static Topic topic(Json json) {
    return new Topic(
        json.get("title").string(),
        json.get("body").string(),
        json.get("url").string(),
        json.get("comments").items().stream()
            .map(
                each ->
                    new Comment(
                        each.get("url").string(),
                        each.get("body").string(),
                        each.get("viewerDidAuthor").isTrue()))
            .toList());
  }

  static List<String> words(Ticket ticket, String verb, String... flags) {
    return Stream.of(
            List.of(Words.keyword(ticket.kind()), verb, Long.toString(ticket.number())),
            repository(ticket),
            List.of(flags))
        .flatMap(List::stream)
        .toList();
  }

  static List<String> repository(Ticket ticket) {
    return ticket.repository().isEmpty()
        ? List.of()
        : List.of(
            "--repo", (ticket.host().isEmpty() ? "" : ticket.host() + "/") + ticket.repository());
  }
}
