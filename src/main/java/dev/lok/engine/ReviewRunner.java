package dev.lok.engine;

import static java.util.Objects.requireNonNull;

import dev.lok.backend.Request;
import dev.lok.consensus.Opinion;
import dev.lok.diagnostic.Words;
import dev.lok.git.Inventory;
import dev.lok.json.Json;
import dev.lok.material.Edition;
import dev.lok.material.Gap;
import dev.lok.project.Project;
import dev.lok.review.Evidence;
import dev.lok.review.Finding;
import dev.lok.review.FindingsReader;
import dev.lok.review.Review;
import dev.lok.review.ReviewMarkdown;
import dev.lok.review.SourceFiles;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.Shape;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// `consensus = "findings"`: makes one review of all that a step's backends said about its items.
record ReviewRunner(Run run, Step step, Address at, Action.Query query, Panel panel) {
  /// Says what a job of several parts will take, before any of it is asked.
  void announce(int parts) {
    if (parts > 1) {
      run.tell(
          at,
          Words.count(parts, "part")
              + " for "
              + Words.count(panel.members().size(), "backend")
              + ": this takes "
              + Words.count((long) parts * panel.members().size(), "call"));
    }
  }

  Outcome conclude(Outcome asked, Scope scope) throws InterruptedException {
    List<Outcome> rounds =
        asked.trace() instanceof Outcome.Repeated repeated ? repeated.rounds() : List.of(asked);
    List<Edition> gathered =
        step.needs().stream()
            .flatMap(need -> run.docket().gatheredBy(Address.of(at.caller(), need)).stream())
            .toList();
    Path directory = run.workspace().environment().directory();
    Edition edition =
        gathered.isEmpty()
            ? Edition.onDisk(Inventory.of(run.workspace().git(), Project.rootOf(directory)))
            : gathered.getFirst();
    var files = new SourceFiles(edition);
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
    gathered.forEach(each -> reviews.add(new Review(List.of(), each.withheld(), 0, 0)));
    Review review = Review.of(reviews).without(run.terms().knownFindings());
    var answers = new ArrayList<>(asked.answers());
    Fault fault = fault(asked, rounds);
    if (fault == null && query.refute() != null && query.refute().isTrue(scope)) {
      Refuter.Result result =
          new Refuter(run, step, at, query)
              .of(
                  review,
                  Answer.opinions(answers).stream().map(Opinion::backend).distinct().toList());
      review = result.review();
      answers.addAll(result.answers());
      fault = Answer.firstPause(result.answers()).orElse(null);
    }
    run.docket().add(at, review);
    return new Outcome(
        ReviewMarkdown.of(review),
        review.addedTo(Json.object()),
        fault,
        Outcome.Asked.undecided(answers));
  }

  private Review read(Outcome round, Address where, Json item, SourceFiles files)
      throws InterruptedException {
    var evidence =
        new Evidence(run.questionOf(where.atTurn(0)).map(Request::prompt).orElse(""), files);
    List<Answer> good = round.answers().stream().filter(Answer::isGood).toList();
    var findings = new ArrayList<Finding>();
    Fault fault = round.fault();
    for (Answer answer : good) {
      FindingsReader.Result said = FindingsReader.read(answer.text());
      findings.addAll(evidence.check(answer.backend(), said.findings()));
      // Only a stub's answer gets this far unchecked.
      if (fault == null && !said.problems().isEmpty()) {
        fault = Fault.of(new Shape.Misfit(said.problems()), "answer");
      }
    }
    boolean isReviewed = fault == null && !good.isEmpty();
    return new Review(
        findings, isReviewed ? List.of() : gaps(item, fault), good.isEmpty() ? 0 : 1, 0);
  }

  /// One for each file of an item that was not reviewed, or else one for the item as a whole.
  private List<Gap> gaps(Json item, @Nullable Fault fault) {
    List<String> files = filesIn(item).distinct().toList();
    List<String> missed =
        files.isEmpty()
            ? List.of(item.isNull() ? at.label() : Words.glimpse(item.display(), 80))
            : files;
    String reason = fault == null ? "no backend was asked" : Words.glimpse(fault.text(), 200);
    return missed.stream().map(name -> new Gap(name, reason, true)).toList();
  }

  private static Stream<String> filesIn(Json item) {
    return Stream.concat(
        item.get("files").texts().stream(), item.items().stream().flatMap(ReviewRunner::filesIn));
  }

  /// The fault of a `for_each` quotes the item that failed, which here is a whole part of a diff.
  private static @Nullable Fault fault(Outcome asked, List<Outcome> rounds) {
    List<Fault> faults =
        rounds.stream().flatMap(round -> Stream.ofNullable(round.fault())).toList();
    if (asked.isPaused() || faults.isEmpty()) {
      return asked.fault();
    }
    Fault first = faults.getFirst();
    return rounds.size() == 1
        ? first
        : first.in(faults.size() + " of " + rounds.size() + " parts were not reviewed");
  }
}
