package dev.lok.engine;

import static java.util.Objects.requireNonNull;

import dev.lok.backend.Backends;
import dev.lok.backend.Failure;
import dev.lok.backend.Request;
import dev.lok.backend.Usage;
import dev.lok.config.Kind;
import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.Words;
import dev.lok.files.Resources;
import dev.lok.files.TextChunks;
import dev.lok.process.Tasks;
import dev.lok.project.Workspace;
import dev.lok.skill.Briefing;
import dev.lok.template.Scope;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Puts one prompt to a step's panel.
record QueryRunner(Run run, Step step, Address at) {
  /// `wantsEdits` adds to the prompt how to write them.
  Outcome run(Action.Query query, Panel asked, Scope scope, boolean wantsEdits)
      throws InterruptedException {
    Panel panel = wantsEdits ? asked.forOneAnswer() : asked;
    if (panel.members().isEmpty()) {
      return Outcome.failed(Fault.of(Failure.Kind.FATAL.label(), Backends.none()));
    }
    String prompt = query.prompt().render(scope);
    if (prompt.isBlank()) {
      return Outcome.failed(
          Fault.of(
              "template",
              Diagnostic.error("the prompt came out empty")
                  .help("skip the step with `if` when there is nothing to ask")));
    }
    var request =
        new Request(
            TextChunks.join(
                List.of(
                    briefing(query, panel),
                    prompt,
                    wantsEdits && step.shape().schema() == null
                        ? "\n\n" + Resources.text("engine/edits.txt").strip()
                        : "",
                    step.isReview() ? "\n\n" + Resources.text("review/findings.txt").strip() : "")),
            query.system() == null ? null : query.system().render(scope),
            query.model(),
            null,
            step.policy().timeout(),
            maxTokens(query, scope),
            panel.timeout());
    if (wantsEdits || step.isReview()) {
      run.keepQuestion(step.isReview() ? at.atTurn(0) : at, request);
    }
    List<Answer> answers = gather(panel, request);
    long good = answers.stream().filter(Answer::isGood).count();
    // Going on without a backend that was never asked would pass a part for the whole.
    Optional<Fault> pause = Answer.firstPause(answers);
    if (pause.isPresent() && (panel.consensus() != Consensus.FIRST || good < panel.minSuccess())) {
      return Outcome.failed(pause.get(), Outcome.Asked.undecided(answers));
    }
    if (good < panel.minSuccess()) {
      return Outcome.failed(
          shortfall(answers, good, panel.minSuccess()), Outcome.Asked.undecided(answers));
    }
    for (Answer answer : answers) {
      if (answer.fault() != null && !answer.fault().isPause()) {
        run.warn(at, answer.backend() + " did not answer: " + answer.fault().withHelp());
      }
    }
    return new Deliberation(run, step, at, request, answers).decide(panel.consensus());
  }

  private static @Nullable Integer maxTokens(Action.Query query, Scope scope) {
    String limit = query.maxTokens() == null ? "" : query.maxTokens().render(scope).strip();
    if (limit.isEmpty() || limit.equals("null")) {
      return null;
    }
    if (!limit.matches("[1-9]\\d{0,8}")) {
      throw Diagnostic.error("`max_tokens` cannot be `" + Words.glimpse(limit, 40) + "`")
          .help("give a whole number, 1 or more")
          .failure();
    }
    return Integer.valueOf(limit);
  }

  private String briefing(Action.Query query, Panel panel) {
    if (query.skills().isEmpty()) {
      return "";
    }
    Workspace workspace = run.workspace();
    boolean canRead =
        panel.names().stream()
            .flatMap(name -> workspace.backends().settings(name).stream())
            .noneMatch(backend -> backend.kind().isHttp() || backend.kind() == Kind.CLI);
    return new Briefing(workspace)
        .of(query.skills().stream().map(Located::value).distinct().toList(), canRead);
  }

  /// The answers in the order of the panel. A backend that was not needed counts as cancelled.
  private List<Answer> gather(Panel panel, Request request) throws InterruptedException {
    var caller = new Caller(run, step, at);
    List<String> backends = panel.names();
    if (backends.size() == 1) {
      return List.of(caller.ask(backends.getFirst(), request, step.shape()));
    }
    int enough = panel.consensus() == Consensus.FIRST ? panel.minSuccess() : backends.size();
    var answers = new ConcurrentHashMap<String, Answer>();
    try (var calls = new Tasks<Answer>()) {
      // Those that answered in an earlier attempt go first and in turn, so a race ends as it did.
      List<String> known =
          run.replay().answered(at).stream()
              .filter(backends::contains)
              .filter(_ -> panel.consensus() == Consensus.FIRST)
              .distinct()
              .toList();
      Iterator<String> unasked =
          Stream.concat(known.stream(), backends.stream()).distinct().iterator();
      for (int good = 0, taken = 0; good < enough && (unasked.hasNext() || calls.hasNext()); ) {
        boolean overlaps = panel.order() == Panel.Order.SIDE_BY_SIDE && taken >= known.size();
        if (unasked.hasNext() && (overlaps || !calls.hasNext())) {
          String backend = unasked.next();
          calls.start(
              () -> {
                Answer answer = caller.ask(backend, request, step.shape());
                answers.put(backend, answer);
                return answer;
              });
        } else {
          good += calls.next().isGood() ? 1 : 0;
          taken++;
        }
      }
    }
    // Of answers that came in together, the journal's order says which won, as it will on a resume.
    run.replay().answered(at).stream()
        .distinct()
        .map(answers::get)
        .filter(answer -> answer != null && answer.isGood())
        .skip(enough)
        .toList()
        .forEach(
            late -> answers.put(late.backend(), Answer.cancelled(late.backend(), late.usage())));
    return backends.stream()
        .map(backend -> answers.getOrDefault(backend, Answer.cancelled(backend, Usage.NONE)))
        .toList();
  }

  private static Fault shortfall(List<Answer> answers, long good, int needed) {
    var faults = new LinkedHashMap<String, Fault>();
    answers.stream()
        .filter(answer -> answer.fault() != null)
        .forEach(answer -> faults.put(answer.backend(), requireNonNull(answer.fault())));
    if (faults.isEmpty()) {
      return Fault.of(
          "consensus",
          "it needs " + needed + " answers, and has " + Words.count(good, "backend"),
          "lower `min_success`");
    }
    Fault first = faults.firstEntry().getValue();
    if (answers.size() == 1) {
      return first.in(faults.firstEntry().getKey());
    }
    var cause =
        new StringBuilder(
            good == 0
                ? "no backend answered"
                : good + " of " + answers.size() + " backends answered, and it needs " + needed);
    faults.forEach(
        (backend, fault) ->
            cause.append('\n').append(backend).append(": ").append(fault.withHelp()));
    return new Fault(
        first.kind(),
        cause.toString(),
        null,
        null,
        faults.values().stream().allMatch(Fault::isFinal));
  }
}
