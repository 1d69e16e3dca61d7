package dev.lok.engine.step;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Question;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.ReplayableAction;
import dev.lok.engine.state.RunContext;
import dev.lok.forge.CommentBody;
import dev.lok.forge.Forge;
import dev.lok.forge.IssueRef;
import dev.lok.forge.ReviewApi;
import dev.lok.process.TaskScope;
import dev.lok.review.Finding;
import dev.lok.review.InlineReview;
import dev.lok.review.Review;
import dev.lok.review.ReviewMarkdown;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.Workflow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Runs a `post` step. Running it twice is safe: a comment is replaced, and an issue or a finding
/// that is there already is skipped.
public record PostRunner(RunContext run, Workflow workflow, StepAddress at) {
  public ActionResult comment(Action.Comment comment, Scope scope) throws InterruptedException {
    String of = comment.of().render(scope);
    String body = comment.body().render(scope);
    String forge = comment.forge().render(scope);
    return ReplayableAction.of(run, at, body, "comment", of, body)
        .run(
            () ->
                guarded(
                    () -> {
                      if (body.isBlank()) {
                        throw Diagnostic.error("the body is empty once its values are filled in")
                            .help("skip the step with `if` when there is nothing to say")
                            .failure();
                      }
                      IssueRef issueRef = IssueRef.parse(comment.on(), of);
                      return ActionResult.of(
                          Forge.of(issueRef, GatherRunner.brand(forge), run.workspace().git())
                              .comment(issueRef, post(workflow.name() + " " + at.step(), body)));
                    }));
  }

  /// Posts an inline review. It is never replayed from the journal: the pull request says what has
  /// been posted, and which earlier findings count.
  public ActionResult review(Action.PostReview post, Scope scope) throws InterruptedException {
    String of = post.of().render(scope);
    String forge = post.forge().render(scope);
    String source = post.source().member(1);
    var request =
        new InlineReview.Request(
            post.head().render(scope),
            post.about().render(scope),
            post.full() != null && post.full().isTrue(scope),
            run.options().knownFindings(),
            run.redactor().secrets()::redact);
    return guarded(
        () -> {
          Review review = reviewOf(source);
          if (!ReviewApi.isCommit(request.head())) {
            throw Diagnostic.error("`head` is not the whole id of a commit: " + request.head())
                .help("use the `head` of a gather step with from = \"pr\"")
                .failure();
          }
          IssueRef pullRequest = IssueRef.parse(IssueRef.Kind.PR, of);
          Forge host = Forge.of(pullRequest, GatherRunner.brand(forge), run.workspace().git());
          var inline = new InlineReview(host.reviews(pullRequest), request, review);
          run.reviewCollector().replace(StepAddress.of(at.caller(), source), inline.whole());
          return ActionResult.of(inline.post());
        });
  }

  private Review reviewOf(String source) {
    return run.reviewCollector()
        .of(StepAddress.of(at.caller(), source))
        .orElseThrow(
            () ->
                Diagnostic.error("step `" + source + "` made no review")
                    .help("name a step with consensus = \"findings\"")
                    .failure());
  }

  public ActionResult file(Action.FileIssues issues, Scope scope) throws InterruptedException {
    String forge = issues.forge().render(scope);
    String source = issues.source().member(1);
    return guarded(
        () -> {
          List<Finding> sound =
              reviewOf(source).findings().stream()
                  .filter(finding -> finding.place().isGrounded() && !finding.isRefuted())
                  .toList();
          return sound.isEmpty()
              ? ActionResult.of("There is no finding to file.")
              : file(sound, Forge.choose(GatherRunner.brand(forge), run.workspace().git()));
        });
  }

  private ActionResult file(List<Finding> findings, Forge forge) throws InterruptedException {
    List<Forge.Topic> open = forge.openIssues();
    List<Finding> fresh = findings.stream().filter(finding -> !isReported(finding, open)).toList();
    int known = findings.size() - fresh.size();
    String skipped =
        known == 0
            ? ""
            : " Skipped " + known + " that " + (known == 1 ? "is" : "are") + " open already.";
    Optional<Boolean> consent =
        fresh.isEmpty()
            ? Optional.of(true)
            : run.ask(
                at, Question.ofIssues(fresh), () -> run.options().prompter().approveIssues(fresh));
    if (!consent.orElse(false)) {
      return consent.isEmpty()
          ? ActionResult.failed(
              StepError.pause(
                  "step `"
                      + at.label()
                      + "` would file "
                      + MessageText.count(fresh.size(), "issue"),
                  "--yes"))
          : ActionResult.of("You declined, so no issue was filed.");
    }
    var lines =
        new ArrayList<>(
            List.of("Filed " + MessageText.count(fresh.size(), "issue") + "." + skipped));
    for (Finding finding : fresh) {
      lines.add(
          forge.file(run.redactor().secrets().redact(finding.claim().title()), body(finding)));
      run.tell(at, "filed " + lines.getLast());
    }
    return ActionResult.of(String.join("\n", lines));
  }

  /// Different findings can have the same title, so issues that lok filed are matched only by their
  /// mark.
  private boolean isReported(Finding finding, List<Forge.Topic> open) {
    CommentBody body = body(finding);
    String title = CommentBody.title(finding.claim().title());
    return open.stream()
        .anyMatch(
            issue ->
                body.replaces(issue.body())
                    || (!CommentBody.isMarked(issue.body())
                        && issue.title().strip().equalsIgnoreCase(title)));
  }

  private CommentBody body(Finding finding) {
    return post(
        "finding " + finding.id(),
        "Severity: "
            + MessageText.keyword(finding.claim().severity())
            + " · "
            + ReviewMarkdown.of(finding));
  }

  private CommentBody post(String name, String markdown) {
    return new CommentBody(name, run.redactor().secrets().redact(markdown));
  }

  private ActionResult guarded(TaskScope.Task<ActionResult> posting) throws InterruptedException {
    try {
      return run.stubs() == null
          ? posting.run()
          : ActionResult.of("With --stub, nothing is posted.");
    } catch (DiagnosticException e) {
      return ActionResult.failed(StepError.of("post", e.firstError()));
    }
  }
}
