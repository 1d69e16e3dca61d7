package dev.lok.web.race;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.Checkpoint;
import dev.lok.files.Sha256;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.json.JsonText;
import dev.lok.run.attempt.AttemptPicker;
import dev.lok.run.attempt.RunAttempts;
import dev.lok.web.page.Address;
import dev.lok.web.page.Request;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.util.List;
import java.util.stream.Stream;

/// A run's attempts as one request finds them.
///
/// @param applied the attempts whose work is in the user's files now
record RaceState(RunAttempts attempts, List<Attempt> applied, AttemptStore store) {
  static RaceState of(Request request) {
    var store = new AttemptStore(request.context().environment());
    RunAttempts attempts;
    try (Journal journal = request.journal()) {
      attempts =
          RunAttempts.of(journal.find(request.get("run"), request.context().projectRoot()), store);
    }
    String run = attempts.run().id();
    var directories = request.context().environment().directories();
    boolean isOnBranch = !AttemptPicker.branchOf(attempts.run()).isEmpty();
    List<Attempt> applied =
        attempts.all().stream()
            .filter(attempt -> !isOnBranch && attempt.verdict() == Attempt.Verdict.WON)
            .filter(attempt -> Checkpoint.isApplied(run, attempt.origin().key(), directories))
            .toList();
    return new RaceState(attempts, applied, store);
  }

  RunEntry run() {
    return attempts.run();
  }

  String branch() {
    return AttemptPicker.branchOf(run());
  }

  List<String> steps() {
    return attempts.all().stream().map(attempt -> attempt.origin().step()).distinct().toList();
  }

  Attempt numbered(int number) {
    return attempts.all().stream()
        .filter(attempt -> attempt.origin().number() == number)
        .findFirst()
        .orElseThrow(
            () ->
                Diagnostic.error("run " + run().id() + " has no attempt " + number)
                    .help("`lok runs show " + run().id() + "` lists its attempts")
                    .usageError());
  }

  /// Returns the attempt that `-b NAME` means, for each backend in the step's latest race. A resume
  /// can give a backend several.
  List<Attempt> contenders(String step) {
    RunAttempts atStep = attempts.at(step);
    return atStep.byStep().getLast().stream()
        .map(Attempt::backend)
        .distinct()
        .map(backend -> atStep.by(backend).only())
        .toList();
  }

  boolean isContender(Attempt attempt) {
    return contenders(attempt.origin().step()).contains(attempt);
  }

  /// Returns a text that changes when any attempt does, or when another one is applied.
  String fingerprint() {
    return Sha256.hex(
        Stream.concat(
                Stream.of(run().status()),
                attempts.all().stream()
                    .map(
                        attempt ->
                            JsonText.compact(
                                attempt
                                    .toJson()
                                    .with("verdict", attempt.verdict().name())
                                    .with("applied", applied.contains(attempt)))))
            .toList());
  }

  Address address(String step) {
    return Address.of("runs", run().id(), "race").with("step", steps().size() > 1 ? step : "");
  }

  Address address(Attempt attempt) {
    return Address.of("runs", run().id(), "race", String.valueOf(attempt.origin().number()));
  }

  /// Returns the line that gives this attempt to `lok runs VERB`.
  String command(Request request, String verb, Attempt attempt) {
    Stream<String> step =
        steps().size() > 1 ? Stream.of("--step", attempt.origin().step()) : Stream.empty();
    return request.command(
        Stream.concat(Stream.of("runs", verb, run().id(), "-b", attempt.backend()), step)
            .toArray(String[]::new));
  }
}
