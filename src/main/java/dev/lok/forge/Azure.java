package dev.lok.forge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;

/// Opens pull requests on Azure DevOps through `az`. lok does nothing else there, so this is not a
/// [Forge].
record Azure(ForgeCli az) {
  /// Opens the pull request and returns its URL.
  String open(PullRequestDraft draft, Repository repository) throws InterruptedException {
    // The page is ORGANIZATION/PROJECT/_git/REPOSITORY, and the organization is a URL itself.
    List<String> parts = List.of(repository.page().split("/"));
    int project = parts.indexOf("_git") - 1;
    List<String> words =
        List.of(
            "repos",
            "pr",
            "create",
            "--organization",
            String.join("/", parts.subList(0, project)),
            "--project",
            URLDecoder.decode(parts.get(project), UTF_8),
            "--repository",
            URLDecoder.decode(parts.getLast(), UTF_8),
            "--source-branch",
            draft.branch(),
            "--target-branch",
            draft.base(),
            "--title",
            CommentBody.title(draft.title()),
            "--output",
            "json");
    String id = az.json(words, "").getFirst().get("pullRequestId").display();
    return repository.page() + "/pullrequest/" + id;
  }
}
