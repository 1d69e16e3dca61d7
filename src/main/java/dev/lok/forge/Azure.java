package dev.lok.forge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;

/// Azure DevOps, through `az`. lok only opens pull requests there, so it is no [Forge].
record Azure(ForgeCli az) {
  /// Gives the new pull request's address.
  String open(PullRequestDraft proposal, Repository repository) throws InterruptedException {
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
            proposal.branch(),
            "--target-branch",
            proposal.base(),
            "--title",
            CommentBody.title(proposal.title()),
            "--output",
            "json");
    String id = az.json(words, "").getFirst().get("pullRequestId").display();
    return repository.page() + "/pullrequest/" + id;
  }
}
