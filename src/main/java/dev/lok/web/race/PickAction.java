package dev.lok.web.race;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.run.attempt.AttemptText;
import dev.lok.run.attempt.Pick;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Redirect;
import dev.lok.web.page.Request;
import dev.lok.worktree.Attempt;
import java.util.Optional;

/// Applies an attempt, as `lok runs pick` does.
final class PickAction {
  private PickAction() {}

  static Redirect pick(Request request) throws InterruptedException {
    RaceState race = RaceState.of(request);
    Attempt chosen = race.numbered(request.number("attempt", 1));
    if (!race.isContender(chosen)) {
      throw Diagnostic.error("a later attempt has replaced this one")
          .help("pick one of the latest attempts")
          .usageError();
    }
    Pick pick =
        request
            .runs()
            .pick(race.attempts(), chosen, planned -> approves(planned, request))
            .orElseThrow(
                () ->
                    Diagnostic.error("the race has changed since this view showed it")
                        .help("no file was changed; look at it again, and pick again")
                        .usageError());
    return new Redirect(
        race.address(chosen.origin().step()),
        Notice.of(pick.outcome(), race.command(request, "pick", chosen)));
  }

  /// The operation asks this while it holds the run, so nothing can change after the comparison.
  private static boolean approves(Pick pick, Request request) {
    if (!RaceState.of(request).fingerprint().equals(request.get("seen"))) {
      return false;
    }
    Optional<String> doubt = AttemptText.doubt(pick.chosen());
    if (doubt.isPresent() && request.find("anyway").isEmpty()) {
      throw Diagnostic.error(doubt.get())
          .help("no file was changed; choose \"Apply it anyway\" to do that")
          .usageError();
    }
    doubt.map(Diagnostic::warning).ifPresent(request::warn);
    return true;
  }
}
