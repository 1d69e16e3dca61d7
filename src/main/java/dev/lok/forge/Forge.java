package dev.lok.forge;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.git.FileDiff;
import dev.lok.git.Git;
import dev.lok.git.Remote;
import dev.lok.git.RemoteUrl;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Where a repository's pull requests, issues and checks are.
public sealed interface Forge permits GitHub, GitLab {
  /// The values of `--issue-backend`.
  enum Brand {
    AUTO,
    GITHUB,
    GITLAB
  }

  /// A pull request or an issue, with what people have said under it.
  record Topic(String title, String body, String url, List<Comment> comments) {}

  /// `isOwn` says whether the signed-in user wrote it.
  record Comment(String id, String body, boolean isOwn) {}

  /// Where git finds a pull request. It holds what `head` has gained since it left `base`.
  ///
  /// @param url the pull request's page
  /// @param refs the refs on the server that lead to the two commits
  record Commits(String url, String base, String head, List<String> refs) {}

  /// The checks of a pull request. Of one that was run again, only the latest run counts.
  ///
  /// @param unread the groups of checks that the forge would not list, each with the reason
  record Checks(
      int total,
      int pending,
      int cancelled,
      List<FailedCheck> failed,
      Map<String, String> unread) {}

  /// Where there is no log, `lack` says why.
  record FailedCheck(String name, String url, String log, String lack) {
    static FailedCheck withLog(String name, String url, String log) {
      return new FailedCheck(name, url, log, log.isBlank() ? "its log is empty" : "");
    }
  }

  /// The one that the user names; else that of the remote; else the one whose CLI is installed.
  static Forge choose(Brand named, Git git) throws InterruptedException {
    var gh = new ForgeCli("gh", git.environment(), git.processes());
    var glab = new ForgeCli("glab", git.environment(), git.processes());
    String host =
        named == Brand.AUTO
            ? RemoteUrl.parse(remote(git)).map(RemoteUrl::host).orElse("")
            : MessageText.keyword(named);
    if (host.matches("(?i).*gitlab.*")) {
      return new GitLab(glab.required());
    }
    if (host.matches("(?i).*github.*")) {
      return new GitHub(gh.required());
    }
    if (gh.isInstalled() == glab.isInstalled()) {
      throw Diagnostic.error("lok cannot tell whether this project is on GitHub or GitLab")
          .help(
              (gh.isInstalled() ? "" : "install gh or glab, and ")
                  + "pass --issue-backend github or gitlab")
          .usageError();
    }
    return glab.isInstalled() ? new GitLab(glab) : new GitHub(gh);
  }

  static Forge of(IssueRef issue, Brand named, Git git) throws InterruptedException {
    return choose(issue.brand() == Brand.AUTO ? named : issue.brand(), git);
  }

  /// The address of `origin`, or of the first remote; empty if there is none.
  private static String remote(Git git) throws InterruptedException {
    return Remote.all(git).stream().findFirst().map(Remote::url).orElse("");
  }

  Topic read(IssueRef issue) throws InterruptedException;

  /// Whatever the forge leaves out has an entry that is `withheld`.
  List<FileDiff> diff(IssueRef pullRequest) throws InterruptedException;

  Commits commits(IssueRef pullRequest) throws InterruptedException;

  Checks checks(IssueRef pullRequest) throws InterruptedException;

  List<Topic> openIssues() throws InterruptedException;

  /// Gives the new issue's address.
  String file(String title, CommentBody body) throws InterruptedException;

  /// Adds a comment, or with an id, replaces one.
  void write(IssueRef issue, @Nullable String id, CommentBody body) throws InterruptedException;

  /// Comments, or replaces the comment that lok left there with the same mark. Says which it did.
  default String comment(IssueRef issue, CommentBody post) throws InterruptedException {
    Topic topic = read(issue);
    Optional<Comment> earlier =
        topic.comments().reversed().stream()
            .filter(each -> each.isOwn() && post.replaces(each.body()))
            .findFirst();
    write(issue, earlier.map(Comment::id).orElse(null), post);
    return (earlier.isPresent() ? "Updated the comment on " : "Commented on ") + topic.url();
  }
}
