package dev.lok.forge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import java.net.URLEncoder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A pushed branch, for which a pull request is to be opened.
///
/// @param url the repository's address
public record PullRequestDraft(
    String url, String base, String branch, String title, CommentBody body) {

  /// Where the pull request is, or else where a person can open it; empty if lok cannot tell.
  ///
  /// @param trouble why the forge's CLI did not open it, if it was tried
  public record Result(boolean isOpen, String url, @Nullable Diagnostic trouble) {}

  public Result open(Environment environment, ProcessRunner processes) throws InterruptedException {
    Repository repository = Repository.at(url).orElse(null);
    if (repository == null) {
      return new Result(false, "", null);
    }
    String program = programFor(repository, environment);
    String form = repository.page() + form(program, repository);
    var client = new ForgeCli(program, environment, processes);
    if (program.isEmpty() || !client.isInstalled()) {
      return new Result(false, form, null);
    }
    try {
      String opened =
          switch (program) {
            case "gh" -> new GitHub(client).open(this, repository);
            case "glab" -> new GitLab(client).open(this, repository);
            default -> new Azure(client).open(this, repository);
          };
      return new Result(true, opened, null);
    } catch (DiagnosticException e) {
      return new Result(
          false,
          form,
          e.firstError()
              .as(Diagnostic.Severity.WARNING)
              .help("the branch is pushed, so you can open the pull request yourself"));
    }
  }

  /// The CLI of the repository's forge; empty if lok knows of none.
  private static String programFor(Repository repository, Environment environment) {
    String host = repository.host();
    if (repository.path().contains("/_git/")) {
      return "az";
    }
    if (host.contains("gitlab")) {
      return "glab";
    }
    boolean isGitHub =
        host.contains("github") || environment.variable("GH_HOST").equals(Optional.of(host));
    return isGitHub ? "gh" : "";
  }

  /// Where a person opens the pull request, below the repository's page.
  private String form(String program, Repository repository) {
    return switch (program) {
      case "az" ->
          "/pullrequestcreate?sourceRef=" + encoded(branch) + "&targetRef=" + encoded(base);
      case "glab" ->
          "/-/merge_requests/new?merge_request%5Bsource_branch%5D="
              + encoded(branch)
              + "&merge_request%5Btarget_branch%5D="
              + encoded(base);
      default ->
          repository.host().contains("bitbucket")
              ? "/pull-requests/new?source=" + encoded(branch) + "&dest=" + encoded(base)
              : "/compare/" + base + "..." + branch;
    };
  }

  private static String encoded(String name) {
    return URLEncoder.encode(name, UTF_8);
  }
}
