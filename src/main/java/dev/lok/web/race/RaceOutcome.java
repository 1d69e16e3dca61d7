package dev.lok.web.race;

import dev.lok.json.Json;
import dev.lok.worktree.Attempt;
import java.util.List;
import java.util.Optional;

/// Says which attempt at a step won and why, and whose work is in the user's files now.
record RaceOutcome(RaceState race, List<Attempt> contenders) {
  Json toJson() {
    if (race.run().isRunning() && isUndecided()) {
      long ended = contenders.stream().filter(each -> !each.state().isUnderWay()).count();
      return outcome(
          "running", "Under way.", ended + " of " + contenders.size() + " finished.", "");
    }
    Optional<Attempt> winner =
        contenders.stream().filter(each -> race.store().reasonFor(each).isPresent()).findFirst();
    if (winner.isPresent()) {
      String reason = race.store().reasonFor(winner.get()).orElseThrow();
      return outcome("ok", winner.get().backend() + " won:", reason + ".", whereabouts(winner));
    }
    if (isUndecided()) {
      return outcome("neutral", "No winner was chosen.", "", whereabouts(winner));
    }
    Optional<Attempt> passed = chosen().filter(each -> each.state() == Attempt.State.PASSED);
    if (passed.isEmpty()) {
      String lead = contenders.size() == 1 ? "The attempt did not succeed." : "No attempt won.";
      return outcome("failed", lead, "", whereabouts(passed));
    }
    boolean isChecked = passed.get().check() != null;
    return outcome(
        isChecked ? "ok" : "warning",
        passed.get().backend() + (isChecked ? " passed." : " finished, unchecked."),
        "",
        whereabouts(passed));
  }

  private boolean isUndecided() {
    return contenders.stream().anyMatch(each -> each.state().isUnderWay())
        || contenders.stream().allMatch(each -> each.verdict() == Attempt.Verdict.OPEN);
  }

  /// Returns the winner, or the attempt that the user has picked since.
  private Optional<Attempt> chosen() {
    return contenders.stream().filter(each -> each.verdict() == Attempt.Verdict.WON).findFirst();
  }

  private String whereabouts(Optional<Attempt> winner) {
    if (!race.branch().isEmpty()) {
      return "This run works on the branch " + race.branch() + ", so your files are unchanged.";
    }
    Optional<Attempt> applied = chosen().filter(race.applied()::contains);
    if (applied.isEmpty()) {
      return "Nothing is applied.";
    }
    return applied.equals(winner)
        ? "Its work is in your files."
        : "You picked " + applied.get().backend() + ", and its work is in your files.";
  }

  private static Json outcome(String tone, String lead, String reason, String whereabouts) {
    return Json.object()
        .with("tone", tone)
        .with("lead", lead)
        .with("reason", reason)
        .with("whereabouts", whereabouts);
  }
}
