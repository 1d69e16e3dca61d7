package dev.lok.hub;

import static java.util.Objects.requireNonNull;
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
  /// What a sync did, and what it found.
  ///
  /// @param newSkills those that the hubs have gained since the last sync, and that are not here
  public record Result(List<Receipt> receipts, List<HubEntry> newSkills) {}

  public Result sync() throws InterruptedException {
    List<Hub> git = hubs.git();
    if (git.isEmpty()) {
      throw Diagnostic.error("there is no git hub to sync with")
          .help("add one with `lok hub add NAME URL`")
          .refusal();
    }
    var receipts = new ArrayList<Receipt>();
    var newSkills = new ArrayList<HubEntry>();
    for (Hub hub : git) {
      newSkills.addAll(newIn(hub));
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
    return new Result(receipts, newSkills);
  }

  private List<HubEntry> newIn(Hub hub) throws InterruptedException {
    try {
      return new NewSkills(hubs, hub).take();
    } catch (DiagnosticException e) {
      // Each skill from the hub fails with the cause, if that is more than a broken catalog.
      hubs.library()
          .observer()
          .warn(
              Diagnostic.warning(
                  "cannot tell what is new in hub `"
                      + hub.name()
                      + "`: "
                      + e.firstError().message()));
      return List.of();
    }
  }

  private List<Receipt> sync(Holding holding, Hub hub) throws InterruptedException {
    Library library = hubs.library();
    if (!hubs.isFrom(holding, hub)) {
      return List.of();
    }
    var updating = new Updating(library, false, acceptRisk, false);
    Proposed proposed = Proposed.of(holding, hub, library.environment().places());
    Receipt pulled = updating.updateBeforePublishing(holding.name(), proposed::has);
    if (pulled.state() == Receipt.State.CONFLICT) {
      return List.of(pulled);
    }
    Holding now = pulled.holding();
    proposed.settle(requireNonNull(now.pin()).upstream());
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

  /// A skill with no source comes from the hub once its first pull request is merged.
  private Holding settled(Holding holding, Hub hub) throws InterruptedException {
    Library library = hubs.library();
    Proposed proposed = Proposed.of(holding, hub, library.environment().places());
    if (proposed.isEmpty() || holding.origin() != null) {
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
