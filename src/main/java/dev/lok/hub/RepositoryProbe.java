package dev.lok.hub;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.http.JsonPages;
import dev.lok.json.Json;
import dev.lok.skill.spec.SkillFile;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Asks GitHub or Gitea whether a repository contains a skill, usually with one request.
///
/// Requests are sent one at a time, as GitHub asks. They stop for good after a rate limit or a
/// connection failure.
final class RepositoryProbe {
  /// The result of inspecting a repository's files.
  enum Finding {
    SKILL,
    NO_SKILL,
    TOO_LARGE,
    FAILED
  }

  private static final int MOST_REQUESTS = 100;
  private static final int MOST_TREE_PAGES = 10;

  /// The number of requests left unused in the rate limit, so that the organisation can be listed
  /// again.
  private static final int RESERVE = 10;

  private final JsonPages pages;
  private final String repositories;
  private int requests;
  private String stop = "";
  private String failure = "";

  /// `repositories` is the API's address up to, but excluding, a repository's name.
  RepositoryProbe(JsonPages pages, String repositories) {
    this.pages = pages;
    this.repositories = repositories;
  }

  /// Returns the reason for the last `FAILED` result.
  String failure() {
    return failure;
  }

  Finding look(Json repository) throws InterruptedException {
    String base = repositories + escaped(repository.get("name").string());
    String branch = repository.get("default_branch").string();
    String tree = base + "/git/trees/" + (branch.isEmpty() ? "HEAD" : escaped(branch));
    for (int page = 1; page <= MOST_TREE_PAGES; page++) {
      JsonPages.Reply reply =
          ask(tree + "?recursive=true" + (page == 1 ? "" : "&page=" + page)).orElse(null);
      if (reply == null) {
        return Finding.FAILED;
      }
      Json body = reply.body();
      if (reply.status() == 409) {
        return Finding.NO_SKILL; // GitHub returns 409 for a repository with no commits.
      } else if (reply.status() == 400 || reply.status() == 404) {
        return lookAtTop(base);
      } else if (reply.status() != 200 || !body.fields().containsKey("tree")) {
        return failed(reply);
      } else if (body.get("tree").items().stream()
          .anyMatch(item -> isSkillFile(item, item.get("path").string()))) {
        return Finding.SKILL;
      } else if (!body.get("truncated").isTrue()) {
        return Finding.NO_SKILL;
      } else if (body.get("page").isNull()) {
        break; // GitHub truncates a large tree, and has no further pages.
      }
    }
    return Finding.TOO_LARGE;
  }

  /// Inspects only the top folder. This is the fallback for a server that cannot return a tree by
  /// branch name.
  private Finding lookAtTop(String base) throws InterruptedException {
    JsonPages.Reply reply = ask(base + "/contents").orElse(null);
    if (reply == null) {
      return Finding.FAILED;
    } else if (reply.status() != 200 || !(reply.body() instanceof Json.Arr)) {
      return failed(reply);
    }
    List<Json> top = reply.body().items();
    if (top.stream().anyMatch(item -> isSkillFile(item, item.get("name").string()))) {
      return Finding.SKILL;
    } else if (top.stream().noneMatch(RepositoryProbe::isFolder)) {
      return Finding.NO_SKILL;
    }
    failure = "the server does not list all files";
    return Finding.FAILED;
  }

  private Optional<JsonPages.Reply> ask(String url) throws InterruptedException {
    if (stop.isEmpty() && ++requests > MOST_REQUESTS) {
      stop = "lok makes " + MOST_REQUESTS + " requests at a time, and goes on with the next search";
    }
    if (stop.isEmpty()) {
      try {
        JsonPages.Reply reply = pages.ask(URI.create(url));
        if (reply.requestsLeft() <= RESERVE) {
          stop = "the server's rate limit is nearly used up";
        } else if (reply.status() == 403
            && reply.body().get("message").string().contains("rate limit")) {
          // GitHub's secondary rate limits may appear only in the message.
          stop = "the server has reached its rate limit";
        }
        return Optional.of(reply);
      } catch (DiagnosticException e) {
        stop = e.firstError().message();
      }
    }
    failure = stop;
    return Optional.empty();
  }

  private Finding failed(JsonPages.Reply reply) {
    failure =
        "the server answered "
            + (reply.status() == 200 ? "with no list of files" : "HTTP " + reply.status());
    return Finding.FAILED;
  }

  private static boolean isSkillFile(Json item, String path) {
    return !isFolder(item)
        && !("/" + path).contains("/node_modules/")
        && SkillFile.among(Set.of(path.substring(path.lastIndexOf('/') + 1))).isPresent();
  }

  private static boolean isFolder(Json item) {
    return item.get("type").string().matches("tree|dir");
  }

  private static String escaped(String segment) {
    return URLEncoder.encode(segment, UTF_8).replace("+", "%20");
  }
}
