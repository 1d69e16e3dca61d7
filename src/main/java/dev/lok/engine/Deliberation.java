package dev.lok.engine;

import static java.util.Objects.requireNonNull;

import dev.lok.backend.Request;
import dev.lok.consensus.Ballot;
import dev.lok.consensus.Consensus;
import dev.lok.consensus.Lineup;
import dev.lok.consensus.Opinion;
import dev.lok.consensus.Tally;
import dev.lok.consensus.Vote;
import dev.lok.json.Json;
import dev.lok.process.Tasks;
import dev.lok.workflow.Shape;
import dev.lok.workflow.Step;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Makes a step's outcome of its answers, at least one of which is good.
///
/// Only backends that answered the step are asked to synthesise or judge, so a prompt never goes to
/// one that the step did not name.
record Deliberation(Run run, Step step, Address at, Request request, List<Answer> answers) {
  Outcome decide(Consensus consensus) throws InterruptedException {
    List<Opinion> opinions = Answer.opinions(answers);
    Answer first = answerOf(opinions.getFirst().backend());
    if (answers.size() == 1
        || (opinions.size() == 1 && (consensus != Consensus.ALL || first.data() != null))) {
      return chosen(first, null);
    }
    return switch (consensus) {
      case ALL, VERIFIED, FINDINGS ->
          new Outcome(
              Opinion.labelled(opinions), first.data(), null, Outcome.Asked.undecided(answers));
      case FIRST -> chosen(first, null);
      case VOTE -> elected("vote", Vote.count(opinions, _ -> BigDecimal.ONE));
      case WEIGHTED_VOTE ->
          elected(
              "weighted vote",
              Vote.count(
                  opinions,
                  backend -> run.workspace().backends().settings(backend).orElseThrow().weight()));
      case SYNTHESIS -> synthesis(opinions);
      case JUDGE -> judgement(opinions);
    };
  }

  private Outcome synthesis(List<Opinion> opinions) throws InterruptedException {
    Request merge =
        request.withPrompt(
            Lineup.shuffled(opinions, new Caller(run, step, at).shuffler(opinions))
                .synthesisPrompt(request.prompt()));
    Fault last = null;
    for (Opinion opinion : opinions) {
      Answer merged = new Caller(run, step, at).ask(opinion.backend(), merge, step.shape());
      if (merged.fault() == null) {
        return chosen(merged, null);
      }
      last = merged.fault().in("the synthesis by " + opinion.backend());
      if (last.isPause()) {
        break;
      }
      run.warn(at, last.text());
    }
    return Outcome.failed(requireNonNull(last), Outcome.Asked.undecided(answers));
  }

  private Outcome judgement(List<Opinion> opinions) throws InterruptedException {
    List<Ballot> ballots = Ballot.forEach(opinions, new Caller(run, step, at).shuffler(opinions));
    var work = new ArrayList<Tasks.Task<Answer>>();
    for (Ballot ballot : ballots) {
      // The step's system prompt is for answering, and could talk a judge out of scoring.
      var scoring =
          new Request(
              ballot.prompt(request.prompt()),
              null,
              request.model(),
              null,
              request.timeout(),
              null,
              request.defaultTimeout());
      work.add(
          () ->
              new Caller(run, step, at)
                  .ask(ballot.judge(), scoring, new Shape(Shape.Format.JSON, ballot.schema())));
    }
    List<Answer> verdicts = run.callAll(work);
    var replies = new HashMap<Ballot, Json>();
    for (int i = 0; i < ballots.size(); i++) {
      Answer verdict = verdicts.get(i);
      if (verdict.fault() != null && verdict.fault().isPause()) {
        return Outcome.failed(verdict.fault(), Outcome.Asked.undecided(answers));
      } else if (verdict.fault() != null) {
        run.warn(at, verdict.backend() + " did not judge: " + verdict.fault().text());
      } else {
        replies.put(ballots.get(i), requireNonNull(verdict.data()));
      }
    }
    Optional<Tally> tally = Ballot.count(opinions, replies);
    return tally.isPresent()
        ? elected("mean scores", tally.get())
        : Outcome.failed(
            Fault.of(
                "consensus",
                "too few judges answered to score every answer",
                "try again, or use another `consensus`"),
            Outcome.Asked.undecided(answers));
  }

  private Outcome elected(String how, Tally tally) {
    run.emit(
        new Event.Remark(
            at,
            tally.isTie(),
            how
                + ": "
                + tally.summary()
                + (tally.isTie() ? "; a tie, so the backend listed first decides" : "")));
    return chosen(answerOf(tally.winner().backends().getFirst()), tally);
  }

  private Outcome chosen(Answer answer, @Nullable Tally tally) {
    return new Outcome(
        answer.text(), answer.data(), null, new Outcome.Asked(answers, answer.backend(), tally));
  }

  private Answer answerOf(String backend) {
    return answers.stream()
        .filter(answer -> answer.backend().equals(backend))
        .findFirst()
        .orElseThrow();
  }
}
