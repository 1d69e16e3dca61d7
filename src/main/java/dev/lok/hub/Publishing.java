package dev.lok.hub;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lok.backend.Backoff;
import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.git.Outbox;
import dev.lok.skill.Holding;
import dev.lok.skill.Library;
import dev.lok.skill.MergeBase;
import dev.lok.skill.MergeBaseFinder;
import dev.lok.skill.Parcel;
import dev.lok.skill.Receipt;
import dev.lok.skill.Screening;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Locator;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Sends a skill to a git hub.
///
/// @param force whether it may replace a version in the hub that the user has not seen
public record Publishing(
    Hubs hubs,
    Hub.@Nullable PushMode mode,
    @Nullable Bump bump,
    boolean force,
    boolean acceptRisk) {
  private static final int MOST_ATTEMPTS = 6;

  /// Which number of the version goes up.
  public enum Bump {
    MAJOR,
    MINOR,
    PATCH;

    private static final Pattern VERSION =
        Pattern.compile("v?(\\d{1,9})(?:\\.(\\d{1,9}))?(?:\\.(\\d{1,9}))?(?:[-+].*)?");

    String raise(String version) {
      Matcher numbers = VERSION.matcher(version.isEmpty() ? "0" : version);
      if (!numbers.matches()) {
        throw Diagnostic.error("the version `" + version + "` is not like 1.2.3")
            .help("correct it, or leave out --bump")
            .refusal();
      }
      int major = Integer.parseInt(numbers.group(1));
      int minor = Integer.parseInt(requireNonNullElse(numbers.group(2), "0"));
      int patch = Integer.parseInt(requireNonNullElse(numbers.group(3), "0"));
      return switch (this) {
        case MAJOR -> (major + 1) + ".0.0";
        case MINOR -> major + "." + (minor + 1) + ".0";
        case PATCH -> major + "." + minor + "." + (patch + 1);
      };
    }
  }

  public Receipt publish(String name) throws InterruptedException {
    Parcel parcel = Parcel.of(hubs.library(), name);
    Hub hub = hubs.target(parcel.holding());
    return publish(
        parcel, hub, requireNonNullElse(mode, requireNonNullElse(hub.pushMode(), Hub.PushMode.PR)));
  }

  Receipt publish(Parcel parcel, Hub hub, Hub.PushMode how) throws InterruptedException {
    Library library = hubs.library();
    Locator locator = hubs.locator(hub);
    if (!locator.path().isEmpty()) {
      throw Diagnostic.error("hub `" + hub.name() + "` is a folder inside a repository")
          .help("to publish, add the repository itself as a hub")
          .refusal();
    }
    for (int attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
      try (Outbox outbox =
          Outbox.of(
              locator.publicAddress(),
              locator.address(),
              locator.ref(),
              library.git(),
              state -> library.observer().progress(locator.publicAddress(), state))) {
        var snapshot =
            new Snapshot(
                new Tree(outbox.files()),
                new Origin(
                    library.sources().spelling(locator),
                    locator.ref(),
                    "",
                    outbox.tip().orElse(null)),
                hub.name());
        Optional<Receipt> receipt =
            attempt(parcel, hub, how, Delivery.of(hubs, hub, outbox, snapshot, parcel.holding()));
        if (receipt.isPresent()) {
          return receipt.get();
        }
      }
      library.observer().note("Someone pushed first, so lok starts again from their commit.");
      Thread.sleep(Backoff.after(attempt, Duration.ofMillis(100)));
    }
    throw Diagnostic.error("others kept pushing to hub `" + hub.name() + "` first")
        .help("try again")
        .failure();
  }

  /// Nothing if someone pushed first.
  private Optional<Receipt> attempt(Parcel onDisk, Hub hub, Hub.PushMode how, Delivery delivery)
      throws InterruptedException {
    Holding holding = onDisk.holding();
    Optional<Content> theirs = delivery.existing();
    Parcel local = theirs.map(files -> onDisk.alignedWith(files, hubs.library())).orElse(onDisk);
    if (theirs.isPresent() && bump == null && Overlap.isSame(theirs.get(), local.content())) {
      return Optional.of(
          Receipt.of(
              delivery.follow(local.content(), requireNonNull(delivery.hubNow().origin().commit())),
              Receipt.State.OK));
    }
    Optional<Diagnostic> objection = force ? Optional.empty() : objection(local, hub, delivery);
    if (objection.isPresent()) {
      return Optional.of(Receipt.of(holding, Receipt.State.CONFLICT).because(objection.get()));
    }
    Parcel parcel = bump == null ? local : local.withVersion(bump.raise(local.file().version()));
    Screening screening = Screening.of(holding, parcel.content(), theirs);
    if (!acceptRisk && screening.blocksUnder(hubs.library().policy())) {
      return Optional.of(screening.blocked());
    }
    Optional<Receipt> receipt = delivery.send(parcel, how);
    if (bump != null && receipt.isPresent()) {
      onDisk.withVersion(parcel.file().version()).saveOver(onDisk);
    }
    return receipt.map(
        done ->
            done.scanned(screening.hazards())
                .changing(
                    theirs
                        .map(files -> parcel.content().manifest().changesSince(files.manifest()))
                        .orElse(List.of())));
  }

  /// Why publishing would undo something in the hub that the user has not seen.
  private Optional<Diagnostic> objection(Parcel local, Hub hub, Delivery delivery)
      throws InterruptedException {
    Holding holding = local.holding();
    Origin origin = holding.origin();
    Origin hubNow = delivery.hubNow().origin();
    boolean isFromHub = hubs.isFrom(holding, hub);
    if (delivery.existing().isEmpty()) {
      return isFromHub && delivery.hubNow().tree().find(requireNonNull(origin).path()).isEmpty()
          ? Optional.of(removed(holding, hub))
          : Optional.empty();
    }
    Content theirs = delivery.existing().get();
    if (Overlap.isSame(theirs, local.content())
        || (!isFromHub && delivery.proposed().has(theirs.digest()))) {
      return Optional.empty();
    } else if (origin == null) {
      return Optional.of(unseen(holding, hub));
    }
    MergeBase base =
        MergeBaseFinder.find(
            hubs.library(),
            holding,
            isFromHub
                ? new Origin(origin.source(), origin.ref(), delivery.path(), hubNow.commit())
                : origin,
            delivery.proposed()::has);
    if (!base.isCertain()) {
      return Optional.of(base.refusal(holding));
    }
    return base.is(theirs) ? Optional.empty() : Optional.of(unseen(holding, hub));
  }

  private static Diagnostic removed(Holding holding, Hub hub) {
    return Diagnostic.error(
            "`"
                + holding.name()
                + "` has been removed from hub `"
                + hub.name()
                + "`, so nothing was published")
        .help("`lok skill publish --force " + holding.name() + "` puts it back");
  }

  private Diagnostic unseen(Holding holding, Hub hub) {
    String remedy =
        hubs.isFrom(holding, hub) ? "`lok skill sync` merges the two" : "give yours another name";
    return Diagnostic.error(
            "hub `"
                + hub.name()
                + "` has a version of `"
                + holding.name()
                + "` that yours does not stem from, so nothing was published")
        .help(
            remedy
                + "; `lok skill publish --force` replaces the hub's, which stays in its history");
  }
}
