package dev.lok.gather;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.forge.CommentBody;
import dev.lok.forge.Forge;
import dev.lok.forge.IssueRef;
import dev.lok.git.Comparison;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import dev.lok.git.GitFileLister;
import dev.lok.git.Remote;
import dev.lok.json.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.Function;

/// Collects the context that a `gather` step asks for.
///
/// @param root the folder to which paths are relative outside a git repository
/// @param forge the forge that the user named, if any
public record ContextGatherer(Git git, Path root, Forge.Brand forge) {
  /// The values of `from`.
  public enum From {
    STAGED,
    UNCOMMITTED,
    RANGE,
    FILES,
    OVERVIEW,
    PR,
    ISSUE,
    CHECKS,
    SUGGESTION
  }

  /// The collected context, and the files against which findings about it are checked.
  public record Result(GatheredContext material, ReviewedFiles reviewedFiles) {}

  /// Collects the context. Throws a `DiagnosticException` if it is not available.
  ///
  /// @param of the range, path, pull request or issue
  /// @param paths git pathspecs that limit a diff
  /// @param about the topic of an overview or suggestion
  /// @param backends the kind of each usable backend, by name
  public Result collect(
      From from, String of, List<String> paths, String about, SequencedMap<String, String> backends)
      throws InterruptedException {
    GitFileLister inventory = GitFileLister.of(git, root);
    if (!paths.isEmpty() && from != From.STAGED && from != From.UNCOMMITTED && from != From.RANGE) {
      throw Diagnostic.error("`paths` limits only staged, uncommitted and range")
          .help("remove it; `of` names the path of files or an overview")
          .usageError();
    }
    Function<GatheredContext, Result> onDisk =
        material ->
            new Result(
                material,
                new ReviewedFiles(inventory, Comparison.DISK, material.unreviewedItems()));
    return switch (from) {
      case STAGED -> changes(Comparison.staged(tree(inventory)), paths, List.of(), inventory);
      case UNCOMMITTED ->
          changes(
              Comparison.uncommitted(tree(inventory)),
              paths,
              inventory.untracked(paths),
              inventory);
      case RANGE -> changes(Comparison.of(tree(inventory), of), paths, List.of(), inventory);
      case FILES -> {
        Path place = place(of, inventory);
        yield onDisk.apply(
            inContext(SourceFiles.under(place, inventory).inParts(), place, inventory));
      }
      case OVERVIEW -> {
        Path place = place(of, inventory);
        var overview = new Overview(SourceFiles.under(place, inventory), about);
        yield onDisk.apply(inContext(overview.toContext(), place, inventory));
      }
      case PR -> {
        GatheredContext diff = pullRequest(IssueRef.parse(IssueRef.Kind.PR, of), inventory);
        yield new Result(diff, new ReviewedFiles(inventory, null, diff.unreviewedItems()));
      }
      case ISSUE -> {
        IssueRef issue = IssueRef.parse(IssueRef.Kind.ISSUE, of);
        Forge.Topic topic = Forge.of(issue, forge, git).read(issue);
        yield onDisk.apply(
            described(
                new GatheredContext(topic.title(), Json.object(), List.of()),
                topic,
                isLocal(issue)));
      }
      case CHECKS -> {
        IssueRef pullRequest = IssueRef.parse(IssueRef.Kind.PR, of);
        yield onDisk.apply(
            new CheckLogs(Forge.of(pullRequest, forge, git).checks(pullRequest)).toContext());
      }
      case SUGGESTION -> {
        Suggestion best = Suggestion.of(about, backends);
        yield onDisk.apply(
            new GatheredContext(
                best.backends().getFirst() + ", since " + best.reason(), best.toJson(), List.of()));
      }
    };
  }

  public TechStack stack(String of) throws InterruptedException {
    GitFileLister inventory = GitFileLister.of(git, root);
    return TechStack.of(place(of, inventory), inventory);
  }

  private static Result changes(
      Comparison comparison, List<String> paths, List<String> untracked, GitFileLister inventory)
      throws InterruptedException {
    List<UnreviewedItem> earlier =
        untracked.stream()
            .map(path -> UnreviewedItem.leftOut(path, "not tracked; `git add -N` brings it in"))
            .toList();
    List<Change> changes = new LocalChanges(inventory).of(comparison, paths);
    GatheredContext diff = new DiffChunker(inventory).of(changes, true, earlier);
    return new Result(
        inContext(diff, inventory.top(), inventory),
        new ReviewedFiles(inventory, comparison.end(), diff.unreviewedItems()));
  }

  private static GitCheckout tree(GitFileLister inventory) {
    return GitCheckout.required(inventory.git(), "a diff");
  }

  private GatheredContext pullRequest(IssueRef issueRef, GitFileLister inventory)
      throws InterruptedException {
    Forge host = Forge.of(issueRef, forge, git);
    Forge.Topic topic = host.read(issueRef);
    boolean isLocal = inventory.isRepository() && isLocal(issueRef);
    List<Change> changes = new PullRequestChanges(host, issueRef, inventory).read(isLocal);
    GatheredContext diff =
        described(new DiffChunker(inventory).of(changes, isLocal, List.of()), topic, isLocal);
    return isLocal ? inContext(diff, inventory.top(), inventory) : diff.with("context", "");
  }

  /// Whether the issue belongs to this repository. Any remote counts, because a fork's issues and
  /// pull requests are usually its upstream's.
  private boolean isLocal(IssueRef issueRef) throws InterruptedException {
    return issueRef.repository().isEmpty()
        || Remote.all(git).stream().anyMatch(remote -> remote.isOf(issueRef.repository()));
  }

  private Path place(String written, GitFileLister inventory) {
    Path place = Folders.resolved(git.environment().resolve(written));
    if (!Files.exists(place) || !place.startsWith(inventory.top())) {
      throw Diagnostic.error(
              Files.exists(place)
                  ? written + " is outside the project"
                  : "there is no file or folder " + written)
          .help("check the path; --dir works in another project")
          .usageError();
    }
    return place;
  }

  /// Adds the title, body and comments. lok's own comments are left out, because they tell a model
  /// nothing new.
  private static GatheredContext described(
      GatheredContext material, Forge.Topic topic, boolean isLocal) {
    List<String> comments =
        topic.comments().stream()
            .map(Forge.Comment::body)
            .filter(body -> !CommentBody.isMarked(body))
            .toList();
    return new GatheredContext(
        material.summary(),
        material
            .fields()
            .with("title", topic.title())
            .with("body", topic.body())
            .with("url", topic.url())
            .with("comments", Json.strings(comments))
            .with("local", isLocal),
        material.unreviewedItems());
  }

  private static GatheredContext inContext(
      GatheredContext material, Path place, GitFileLister inventory) throws InterruptedException {
    return material.with("context", TechStack.of(place, inventory).text());
  }
}
