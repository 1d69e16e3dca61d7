package dev.lok.hub;

import static java.util.Objects.requireNonNullElse;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.Holding;
import dev.lok.skill.Library;
import dev.lok.skill.Offer;
import dev.lok.skill.Parcel;
import dev.lok.skill.Receipt;
import dev.lok.skill.Updating;
import dev.lok.skill.Upkeep;
import dev.lok.skill.content.Content;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Takes the team's changes to the skills that came from git hubs, and publishes the user's own.
///
/// A skill that was never published stays on this machine.
public record Syncing(Hubs hubs, Hub.@Nullable PushMode mode, boolean acceptRisk) {
  public List<Receipt> sync() throws InterruptedException {
    List<Hub> git = hubs.git();
    if (git.isEmpty()) {
      throw Diagnostic.error("there is no git hub to sync with")
          .help("add one with `lok hub add NAME URL`")
          .refusal();
    }
    var receipts = new ArrayList<Receipt>();
    for (Hub hub : git) {
      for (Holding holding : hubs.library().holdings()) {
        if (holding.kind() == Pin.Kind.SKILL) {
          try {
            receipts.addAll(sync(settled(holding, hub), hub));
          } catch (DiagnosticException e) {
            receipts.add(
                Receipt.of(
                        holding,
                        e.exitCode() == ExitCode.CHECK
                            ? Receipt.State.INVALID
                            : Receipt.State.FAILED)
                    .because(e.diagnostics()));
          }
        }
      }
    }
    return receipts;
  }

  private List<Receipt> sync(Holding holding, Hub hub) throws InterruptedException {
    Library library = hubs.library();
    if (!hubs.isFrom(holding, hub)) {
      return List.of();
    }
    var updating = new Updating(library, false, acceptRisk, false);
    Receipt pulled = updating.updateSkill(holding.name());
    if (pulled.state() == Receipt.State.CONFLICT) {
      return List.of(
          pulled.because(
              pulled
                  .problems()
                  .getFirst()
                  .help(
                      "both sides are as they were; `lok skill diff "
                          + holding.name()
                          + "` shows them\nto take the team's, run `lok skill update --force "
                          + holding.name()
                          + "`, which backs yours up\nto keep yours, or one that you merge by hand, run `lok skill publish --force "
                          + holding.name()
                          + "`")));
    }
    Holding now = pulled.holding();
    if (!now.isPresent()) {
      return List.of(
          Receipt.of(now, Receipt.State.MISSING)
              .because(
                  Diagnostic.error("some of what is locked is not installed")
                      .help("run `lok skill install`, or `lok skill remove NAME`")));
    } else if (pulled.state().code() != ExitCode.DONE || !updating.hasEdits(now)) {
      return List.of(pulled);
    }
    // Nobody opens a pull request on a plain folder.
    Hub.PushMode how =
        requireNonNullElse(
            mode,
            requireNonNullElse(
                hub.pushMode(), hub.isLocal() ? Hub.PushMode.DIRECT : Hub.PushMode.PR));
    Receipt pushed =
        new Publishing(hubs, how, null, false, acceptRisk)
            .publish(Parcel.of(library, now.name()), hub, how);
    return pulled.state() == Receipt.State.OK ? List.of(pushed) : List.of(pulled, pushed);
  }

  /// If a pull request of the user's has been merged, later edits stem from that.
  private Holding settled(Holding holding, Hub hub) throws InterruptedException {
    Library library = hubs.library();
    Proposed proposed = Proposed.of(holding, hub, library.environment().places());
    if (proposed.isEmpty() || (holding.origin() != null && !hubs.isFrom(holding, hub))) {
      return holding;
    }
    Snapshot now = library.sources().hub(hubs.locator(hub)).orElse(null);
    if (now == null) {
      return holding;
    }
    for (Offer offer : Offer.allIn(now, Pin.Kind.SKILL, "")) {
      if (offer.name().equals(holding.ownName())) {
        Content content = now.content(offer.path(), _ -> {});
        if (proposed.has(content.digest())) {
          Holding locked =
              new Upkeep(library).follow(holding, now.origin().at(offer.path()), content);
          proposed.settle(content.digest());
          return locked;
        }
      }
    }
    return holding;
  }
}
