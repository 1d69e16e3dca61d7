package dev.lok.hub;

import static java.util.Comparator.comparing;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Markdown;
import dev.lok.files.Item;
import dev.lok.forge.Post;
import dev.lok.forge.Proposal;
import dev.lok.git.Outbox;
import dev.lok.json.Json;
import dev.lok.skill.Holding;
import dev.lok.skill.Library;
import dev.lok.skill.Offer;
import dev.lok.skill.Parcel;
import dev.lok.skill.Receipt;
import dev.lok.skill.Upkeep;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/// One go at putting a skill into a hub as it is now.
///
/// @param path where the hub has the skill, or else where a new one goes
/// @param existing the hub's files there
record Delivery(
    Hubs hubs,
    Hub hub,
    Outbox outbox,
    Snapshot hubNow,
    Holding skill,
    String path,
    Optional<Content> existing) {
  static Delivery of(Hubs hubs, Hub hub, Outbox outbox, Snapshot hubNow, Holding skill) {
    String path = pathOf(skill, hub, hubNow);
    return new Delivery(
        hubs,
        hub,
        outbox,
        hubNow,
        skill,
        path,
        hubNow.tree().find(path).map(spot -> hubNow.tree().content(spot, _ -> {})));
  }

  Proposed proposed() {
    return Proposed.of(skill, hub, hubs.library().environment().places());
  }

  /// Nothing if someone pushed first.
  Optional<Receipt> send(Parcel parcel, Hub.PushMode how) throws InterruptedException {
    String base = outbox.branch();
    if (outbox.tip().isEmpty() && !outbox.remoteBranches().isEmpty()) {
      throw Diagnostic.error("hub `" + hub.name() + "` has no default branch")
          .help("name one after # in its `url`")
          .failure();
    }
    String version = parcel.file().version();
    String title =
        (existing.isPresent() ? "Update " : "Add ")
            + skill.ownName()
            + (version.isEmpty() ? "" : " " + version);
    Set<String> changed =
        new LinkedFiles(hubNow.tree(), path)
            .toWrite(existing.orElse(Content.NONE), parcel.content());
    String commit =
        outbox.commit(
            removed(parcel.content(), changed),
            files(parcel.content(), changed),
            title,
            new Outbox.Author(hubs.profile().name(), hubs.profile().email()));
    // A link that stays shows the new bytes of its target.
    Content sent =
        new Snapshot(new Tree(outbox.files(commit)), hubNow.origin(), hub.name())
            .content(path, _ -> {});
    String digest = sent.digest();
    // An empty hub has no branch to open a pull request against.
    if (how == Hub.PushMode.DIRECT || outbox.tip().isEmpty()) {
      if (!outbox.push(commit, base)) {
        return Optional.empty();
      }
      noteSent(parcel, sent);
      return Optional.of(
          Receipt.of(follow(sent, commit), Receipt.State.PUBLISHED)
              .at("pushed to " + base + " of hub `" + hub.name() + "`", ""));
    }
    String branch = "lok/" + skill.folder() + "-" + digest.substring(0, 8);
    if (outbox.remoteBranches().contains(branch)) {
      noteSent(parcel, sent);
      return Optional.of(
          Receipt.of(skill, Receipt.State.WAITING)
              .at("the branch " + branch + " has it, and is not merged yet", ""));
    } else if (!outbox.push(commit, branch)) {
      return Optional.empty();
    }
    noteSent(parcel, sent);
    var body = new Post("publish", Markdown.prose(parcel.file().summary()));
    return Optional.of(
        open(new Proposal(hubs.locator(hub).publicAddress(), base, branch, title, body)));
  }

  private void noteSent(Parcel parcel, Content sent) {
    proposed().add(sent.digest());
    LinkedFiles.refresh(skill.place(), parcel.content(), sent);
  }

  private Receipt open(Proposal proposal) throws InterruptedException {
    Library library = hubs.library();
    Proposal.Result result = proposal.open(library.environment(), library.git().processes());
    String todo =
        result.url().isEmpty()
            ? "pushed the branch " + proposal.branch() + "; merge it into " + proposal.base()
            : "open a pull request at";
    return Receipt.of(skill, Receipt.State.PROPOSED)
        .at(result.isOpen() ? "opened" : todo, result.url())
        .because(result.trouble() == null ? List.of() : List.of(result.trouble()));
  }

  /// Locks the skill to the hub's commit, unless it is locked to another source.
  Holding follow(Content content, String commit) throws InterruptedException {
    if (skill.origin() != null && !hubs.isFrom(skill, hub)) {
      return skill;
    }
    Holding locked =
        new Upkeep(hubs.library())
            .follow(
                skill,
                new Origin(hubNow.origin().source(), hubNow.origin().ref(), path, commit),
                content);
    proposed().settle(content.digest());
    return locked;
  }

  private Map<String, Item.File> files(Content content, Set<String> changed) {
    Json old = GitCatalog.read(hubNow, Registry.FILE).orElse(Json.NULL);
    Json registry =
        Registry.with(
            old.get("skills") instanceof Json.Obj
                ? old
                : Registry.of(hubNow, old, hub.name(), hubs.library().environment().clock()),
            skill.ownName(),
            path,
            content);
    var files = new TreeMap<>(Map.of(Registry.FILE, Blob.of(Registry.text(registry)).toItem()));

    content
        .files()
        .forEach(
            (name, blob) -> {
              if (changed.contains(name)) {
                files.put(Tree.join(path, name), blob.toItem());
              }
            });
    return files;
  }

  private List<String> removed(Content content, Set<String> changed) {
    return changed.stream()
        .filter(name -> !content.files().containsKey(name))
        .map(name -> Tree.join(path, name))
        .toList();
  }

  private static String pathOf(Holding skill, Hub hub, Snapshot hubNow) {
    Origin origin = skill.origin();
    String name = skill.ownName();
    String path =
        Offer.allIn(hubNow, Pin.Kind.SKILL, "").stream()
            .filter(offer -> offer.name().equals(name))
            .map(Offer::path)
            .min(comparing(each -> origin == null || !each.equals(origin.path())))
            .orElse("skills/" + (origin == null ? skill.folder() : name));
    if (path.isEmpty()) {
      throw Diagnostic.error("hub `" + hub.name() + "` is itself that skill")
          .help("publish to a hub that keeps each skill in a folder")
          .refusal();
    }
    return path;
  }
}
