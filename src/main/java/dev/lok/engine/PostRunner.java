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
                      return said(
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
              ? said("There is no finding to file.")
              : file(sound, Forge.choose(GatherRunner.brand(forge), run.workspace().git()));
        });
  }

  private Outcome file(List<Finding> findings, Forge forge) throws InterruptedException {
    List<Forge.Topic> open = forge.openIssues();
    List<Finding> fresh =
        findings.stream()
            .filter(
                finding ->
                    open.stream()
                        .noneMatch(
                            issue ->
                                body(finding).replaces(issue.body())
                                    // One title may fit several places, so of lok's own issues only
                                    // the mark counts.
                                    || (!Post.isMarked(issue.body())
                                        && issue
                                            .title()
                                            .strip()
                                            .equalsIgnoreCase(
                                                Post.title(finding.claim().title())))))
            .toList();
    String skipped =
        fresh.size() == findings.size()
            ? ""
            : " Skipped "
                + (findings.size() - fresh.size())
                + " that "
                + (findings.size() - fresh.size() == 1 ? "is" : "are")
                + " open already.";
    Optional<Boolean> consent =
        fresh.isEmpty() ? Optional.of(true) : run.terms().person().approveIssues(fresh);
    if (!consent.orElse(false)) {
      return consent.isEmpty()
          ? Outcome.failed(
              Fault.pause(
                  "step `" + at.label() + "` would file " + Words.count(fresh.size(), "issue"),
                  "--yes"))
          : said("You declined, so no issue was filed.");
    }
    var lines =
        new ArrayList<>(List.of("Filed " + Words.count(fresh.size(), "issue") + "." + skipped));
    for (Finding finding : fresh) {
      lines.add(forge.file(finding.claim().title(), body(finding)));
      run.emit(new Event.Remark(at, false, "filed " + lines.getLast()));
    }
    return said(String.join("\n", lines));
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
    return new Post(name, run.workspace().backends().secrets().maskAnswer(markdown));
  }

  private Outcome guarded(Tasks.Task<Outcome> posting) throws InterruptedException {
    try {
      return run.stubs() == null ? posting.run() : said("With --stub, nothing is posted.");
    } catch (DiagnosticException e) {
      return Outcome.failed(Fault.of("post", e.firstError()));
    }
  }

  private static Outcome said(String text) {
    return new Outcome(text, null, null, Outcome.EMPTY.trace());
  }
}
