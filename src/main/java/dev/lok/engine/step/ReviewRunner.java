package dev.lok.engine.step;

import static java.util.Objects.requireNonNull;

import dev.lok.backend.call.AgentOptions;
import dev.lok.backend.call.Request;
import dev.lok.consensus.NamedAnswer;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.call.FindingRefuter;
import dev.lok.engine.call.ResolvedBackends;
import dev.lok.engine.event.ActionResult;
import dev.lok.engine.event.Answer;
import dev.lok.engine.event.ItemLabel;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.event.StepError;
import dev.lok.engine.state.RunContext;
import dev.lok.gather.ReviewedFiles;
import dev.lok.gather.UnreviewedItem;
import dev.lok.gather.selection.ReviewCaseFolder;
import dev.lok.git.GitFileLister;
import dev.lok.json.Json;
import dev.lok.project.Project;
import dev.lok.review.Finding;
import dev.lok.review.FindingGrounder;
import dev.lok.review.FindingsReader;
import dev.lok.review.Review;
import dev.lok.review.ReviewMarkdown;
import dev.lok.review.SourceFiles;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.OutputSpec;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Merges the answers for all of a step's items into one review, for `consensus = "findings"`.
public record ReviewRunner(
    RunContext run, Step step, StepAddress at, Action.Query query, ResolvedBackends resolved) {
  /// Tells the user how much work a review of several parts is, before any backend is asked.
  public void announce(int parts) {
    if (parts > 1) {
      run.tell(
          at,
          MessageText.count(parts, "part")
              + " for "
              + MessageText.count(resolved.members().size(), "backend")
              + ": this takes "
              + MessageText.count((long) parts * resolved.members().size(), "call"));
    }
  }

  public ActionResult conclude(ActionResult asked, Scope scope) throws InterruptedException {
    List<ActionResult> rounds =
        asked.trace() instanceof ActionResult.Repeated repeated
            ? repeated.rounds()
            : List.of(asked);
    List<ReviewedFiles> gathered = gathered();
    Path directory = run.workspace().environment().directory();
    ReviewedFiles reviewedFiles =
        gathered.isEmpty()
            ? ReviewedFiles.onDisk(
                GitFileLister.of(run.workspace().git(), Project.rootOf(directory)))
            : gathered.getFirst();
    var files = new SourceFiles(reviewedFiles);
    var reviews = new ArrayList<Review>();
    for (int i = 0; i < rounds.size(); i++) {
      Json entry = asked.items().isEmpty() ? Json.NULL : asked.items().get(i);
      reviews.add(
          read(
              rounds.get(i),
              entry.isNull()
                  ? at
                  : at.atItem(requireNonNull(entry.get("index").integer()).intValue()),
              entry.get("item"),
              files));
    }
    gathered.forEach(
        each -> reviews.add(new Review(List.of(), each.withheld(), 0, 0, each.basis())));
    Review review = Review.of(reviews).without(run.options().knownFindings());
    var answers = new ArrayList<>(asked.answers());
    StepError error = errorOf(asked, rounds);
    if (error == null && query.refute() != null && query.refute().isTrue(scope)) {
      FindingRefuter.Result result =
          new FindingRefuter(run, step, at, query)
              .of(
                  review,
                  Answer.namedAnswers(answers).stream()
                      .map(NamedAnswer::backend)
                      .distinct()
                      .toList());
      review = result.review();
      answers.addAll(result.answers());
      error = Answer.firstPause(result.answers()).orElse(null);
    }
    Json.Obj fields = review.addedTo(Json.object());
    if (caseFolder().isEmpty()) {
      run.reviewCollector().add(at, review);
    } else {
      // Merging moves a finding to another backend's line, which would change its backend's score.
      List<Finding> unmerged = reviews.stream().flatMap(each -> each.findings().stream()).toList();
      fields = fields.with("unmerged", Json.array(unmerged, Finding::toJson));
    }
    return new ActionResult(
        ReviewMarkdown.of(review), fields, error, ActionResult.Asked.undecided(answers));
  }

  /// Makes an agent CLI start in the code of the review case, if the step reviews one.
  Request placed(Request request) {
    return caseFolder()
        .map(
            folder ->
                new AgentOptions.Workplace(String.valueOf(folder.getFileName()), folder, null))
        .map(place -> request.withAgent(request.agent().startingIn(place)))
        .orElse(request);
  }

  private Optional<Path> caseFolder() {
    return gathered().stream()
        .findFirst()
        .map(files -> files.inventory().top())
        .filter(top -> ReviewCaseFolder.isOne(run.workspace().environment().directories(), top));
  }

  private List<ReviewedFiles> gathered() {
    return step.needs().stream()
        .flatMap(
            need -> run.reviewCollector().gatheredBy(StepAddress.of(at.caller(), need)).stream())
        .toList();
  }

  private Review read(ActionResult round, StepAddress where, Json item, SourceFiles files)
      throws InterruptedException {
    var grounder =
        new FindingGrounder(run.questionOf(where.atTurn(0)).map(Request::prompt).orElse(""), files);
    List<Answer> good = round.answers().stream().filter(Answer::isGood).toList();
    var findings = new ArrayList<Finding>();
    StepError error = round.error();
    for (Answer answer : good) {
      FindingsReader.Result said = FindingsReader.read(answer.text());
      findings.addAll(grounder.check(answer.backend(), said.findings()));
      // Only an answer from `--stub` can get here without having been checked.
      if (error == null && !said.problems().isEmpty()) {
        error = StepError.of(new OutputSpec.Misfit(said.problems()), "answer");
      }
    }
    boolean isReviewed = error == null && !good.isEmpty();
    return new Review(
        findings, isReviewed ? List.of() : unreviewedItems(item, error), good.isEmpty() ? 0 : 1, 0);
  }

  /// Lists each file of an item that was not reviewed, or the item itself if it names no files.
  private List<UnreviewedItem> unreviewedItems(Json item, @Nullable StepError error) {
    List<String> files = filesIn(item).distinct().toList();
    List<String> missed =
        files.isEmpty() ? List.of(item.isNull() ? at.label() : ItemLabel.of(item, 80)) : files;
    String reason = error == null ? "no backend was asked" : MessageText.glimpse(error.text(), 200);
    return missed.stream().map(name -> new UnreviewedItem(name, reason, true)).toList();
  }

  private static Stream<String> filesIn(Json item) {
    return Stream.concat(
        item.get("files").texts().stream(), item.items().stream().flatMap(ReviewRunner::filesIn));
  }

  /// Picks the error to report. The error of a `for_each` quotes the failed item, which here would
  /// be a large part of a diff.
  private static @Nullable StepError errorOf(ActionResult asked, List<ActionResult> rounds) {
    List<StepError> errors =
        rounds.stream().flatMap(round -> Stream.ofNullable(round.error())).toList();
    if (asked.isPaused() || errors.isEmpty()) {
      return asked.error();
    }
    StepError first = errors.getFirst();
    return rounds.size() == 1
        ? first
        : first.in(errors.size() + " of " + rounds.size() + " parts were not reviewed");
  }
}
