package dev.lok.web.race;

import dev.lok.diagnostic.MessageText;
import dev.lok.git.diff.SideBySideDiff;
import dev.lok.journal.RunList;
import dev.lok.json.Json;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import dev.lok.worktree.Attempt;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/// The attempts at one step side by side, and one attempt alone.
final class RaceViews {
  private static final int ROWS_IN_A_COLUMN = 150;
  private static final int ROWS_ON_A_PAGE = 1000;

  /// Nothing is stored while an agent writes, so its workspace is read again this often.
  private static final int SECONDS_BETWEEN_READS = 3;

  private RaceViews() {}

  static String version(Request request) {
    RaceState race = RaceState.of(request);
    boolean isUnderWay = race.attempts().all().stream().anyMatch(each -> each.state().isUnderWay());
    return race.fingerprint()
        + (isUnderWay ? "-" + Instant.now().getEpochSecond() / SECONDS_BETWEEN_READS : "");
  }

  static Page race(Request request) throws InterruptedException {
    RaceState race = RaceState.of(request);
    if (race.steps().isEmpty()) {
      return new Page("race/none.html", "Race", frame(race));
    }
    String step = request.find("step").orElse(race.steps().getLast());
    // lok's own choice comes first. A pick then moves no column from under the pointer.
    List<Attempt> contenders =
        race.contenders(step).stream()
            .sorted(
                Comparator.comparing((Attempt each) -> race.store().reasonFor(each).isEmpty())
                    .thenComparing(
                        each -> !race.run().isRunning() && each.state() != Attempt.State.PASSED)
                    .thenComparing(Attempt::backend))
            .toList();
    var columns = new ArrayList<Json>();
    for (Attempt attempt : contenders) {
      AttemptCard card = AttemptCard.read(request, race, attempt);
      columns.add(card.toJson().with("diff", card.diff().toJson(0, ROWS_IN_A_COLUMN)));
    }
    List<Attempt> earlier =
        race.attempts().at(step).all().stream().filter(each -> !contenders.contains(each)).toList();
    return new Page(
        "race/race.html",
        "Race in run " + race.run().id(),
        frame(race)
            .with(
                "steps",
                Json.array(race.steps(), name -> tab(name, race.address(name), name.equals(step))))
            .with("outcome", new RaceOutcome(race, contenders).toJson())
            .with("attempts", new Json.Arr(columns))
            .with(
                "earlier",
                Json.array(
                    earlier,
                    each ->
                        tab(
                            each.backend() + ", attempt " + each.origin().number(),
                            race.address(each),
                            false))));
  }

  static Page attempt(Request request) throws InterruptedException {
    RaceState race = RaceState.of(request);
    if (race.steps().isEmpty()) {
      return new Page("race/none.html", "Race", frame(race));
    }
    Attempt attempt = race.numbered(request.number("attempt", 1));
    String step = attempt.origin().step();
    AttemptCard card = AttemptCard.read(request, race, attempt);
    SideBySideDiff diff = card.diff();
    Paging paging = Paging.of(request, ROWS_ON_A_PAGE, diff.lineCount());
    return new Page(
        "race/attempt.html",
        "Attempt of " + attempt.backend(),
        frame(race)
            .with("race_address", race.address(step).text())
            .with("step", step)
            .with("is_replaced", !race.isContender(attempt))
            .with(
                "others",
                Json.array(
                    race.contenders(step).stream()
                        .sorted(Comparator.comparing(Attempt::backend))
                        .toList(),
                    each -> tab(each.backend(), race.address(each), each.equals(attempt))))
            .with(
                "attempt", card.toJson().with("diff", diff.toJson(paging.offset(), paging.size())))
            .with("paging", paging.toJson(race.address(attempt))));
  }

  /// Returns the values that every view of a race has.
  private static Json.Obj frame(RaceState race) {
    String subject = RunList.subjectIn(race.run().recipe().get("words").texts());
    String task = subject.isBlank() ? race.run().workflow() : MessageText.glimpse(subject, 140);
    return Json.object()
        .with(
            "run",
            Json.object()
                .with("id", race.run().id())
                .with("address", Address.of("runs", race.run().id()).text())
                .with("title", task)
                .with("running", race.run().isRunning())
                .with("fingerprint", race.fingerprint()));
  }

  private static Json tab(String label, Address address, boolean isCurrent) {
    return Json.object()
        .with("label", label)
        .with("address", address.text())
        .with("current", isCurrent);
  }
}
