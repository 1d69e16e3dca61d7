package dev.lok.engine;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Words;
import dev.lok.forge.Forge;
import dev.lok.forge.Post;
import dev.lok.forge.Ticket;
import dev.lok.process.Tasks;
import dev.lok.review.Finding;
import dev.lok.review.ReviewMarkdown;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.Workflow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Writes to a forge. Doing it twice does no harm: a comment is replaced, and an issue skipped.
record PostRunner(Run run, Workflow workflow, Address at) {
  Outcome comment(Action.Comment comment, Scope scope) throws InterruptedException {
    String of = comment.of().render(scope);
    String body = comment.body().render(scope);
    String forge = comment.forge().render(scope);
    return Once.of(run, at, body, "comment", of, body)
        .run(
            () ->
                guarded(
                    () -> {
                      if (body.isBlank()) {
                        throw Diagnostic.error("the body came out empty")
                            .help("skip the step with `if` when there is nothing to say")
                            .failure();
                      }
                      Ticket ticket = Ticket.parse(comment.on(), of);
                      return Outcome.of(
                          Forge.of(ticket, GatherRunner.brand(forge), run.workspace().git())
                              .comment(ticket, post(workflow.name() + " " + at.step(), body)));
                    }));
  }

  Outcome file(Action.FileIssues issues, Scope scope) throws InterruptedException {
    String forge = issues.forge().render(scope);
    String source = issues.source().member(1);
    return guarded(
        () -> {
          List<Finding> sound =
              run
                  .docket()
                  .of(Address.of(at.caller(), source))
                  .orElseThrow(
                      () ->
                          Diagnostic.error("step `" + source + "` made no review")
                              .help("name a step with consensus = \"findings\"")
                              .failure())
                  .findings()
                  .stream()
                  .filter(finding -> finding.place().isGrounded() && !finding.isRefuted())
                  .toList();
          return sound.isEmpty()
              ? Outcome.of("There is no finding to file.")
              : file(sound, Forge.choose(GatherRunner.brand(forge), run.workspace().git()));
        });
  }

  private Outcome file(List<Finding> findings, Forge forge) throws InterruptedException {
    List<Forge.Topic> open = forge.openIssues();
    List<Finding> fresh = findings.stream().filter(finding -> !isReported(finding, open)).toList();
    int known = findings.size() - fresh.size();
    String skipped =
        known == 0
            ? ""
            : " Skipped " + known + " that " + (known == 1 ? "is" : "are") + " open already.";
    Optional<Boolean> consent =
        fresh.isEmpty() ? Optional.of(true) : run.terms().person().approveIssues(fresh);
    if (!consent.orElse(false)) {
      return consent.isEmpty()
          ? Outcome.failed(
              Fault.pause(
                  "step `" + at.label() + "` would file " + Words.count(fresh.size(), "issue"),
                  "--yes"))
          : Outcome.of("You declined, so no issue was filed.");
    }
    var lines =
        new ArrayList<>(List.of("Filed " + Words.count(fresh.size(), "issue") + "." + skipped));
    for (Finding finding : fresh) {
      lines.add(forge.file(run.veil().secrets().redact(finding.claim().title()), body(finding)));
      run.tell(at, "filed " + lines.getLast());
    }
    return Outcome.of(String.join("\n", lines));
  }

  /// One title may fit several places, so of lok's own issues only the mark counts.
  private boolean isReported(Finding finding, List<Forge.Topic> open) {
    Post body = body(finding);
    String title = Post.title(finding.claim().title());
    return open.stream()
        .anyMatch(
            issue ->
                body.replaces(issue.body())
                    || (!Post.isMarked(issue.body())
                        && issue.title().strip().equalsIgnoreCase(title)));
  }

  private Post body(Finding finding) {
    return post(
        "finding " + finding.id(),
        "Severity: "
            + Words.keyword(finding.claim().severity())
            + " · "
            + ReviewMarkdown.of(finding));
  }

  private Post post(String name, String markdown) {
    return new Post(name, run.veil().secrets().redact(markdown));
  }

  private Outcome guarded(Tasks.Task<Outcome> posting) throws InterruptedException {
    try {
      return run.stubs() == null ? posting.run() : Outcome.of("With --stub, nothing is posted.");
    } catch (DiagnosticException e) {
      return Outcome.failed(Fault.of("post", e.firstError()));
    }
  }
}
