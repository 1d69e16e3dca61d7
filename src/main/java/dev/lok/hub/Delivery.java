package dev.lok.hub;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toSet;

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
import java.util.HashSet;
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
    Set<String> changed = changed(parcel.content());
    String commit =
        outbox.commit(
            removed(parcel.content(), changed),
            files(parcel.content(), changed),
            title,
            new Outbox.Author(hubs.profile().name(), hubs.profile().email()));
    String digest = parcel.content().digest();
    // An empty hub has no branch to open a pull request against.
    if (how == Hub.PushMode.DIRECT || outbox.tip().isEmpty()) {
      if (!outbox.push(commit, base)) {
        return Optional.empty();
      }
      proposed().add(digest);
      return Optional.of(
          Receipt.of(follow(parcel.content(), commit), Receipt.State.PUBLISHED)
              .at("pushed to " + base + " of hub `" + hub.name() + "`", ""));
    }
    String branch = "lok/" + skill.folder() + "-" + digest.substring(0, 8);
    if (outbox.remoteBranches().contains(branch)) {
      proposed().add(digest);
      return Optional.of(
          Receipt.of(skill, Receipt.State.WAITING)
              .at("the branch " + branch + " has it, and is not merged yet", ""));
    } else if (!outbox.push(commit, branch)) {
      return Optional.empty();
    }
    proposed().add(digest);
    var body = new Post("publish", Markdown.prose(parcel.file().summary()));
    return Optional.of(
        open(new Proposal(hubs.locator(hub).publicAddress(), base, branch, title, body)));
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
  Holding follow(Content content, String commit) {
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

  /// Only these are written, so the hub keeps its submodules, and its links as far as it can.
  private Set<String> changed(Content content) {
    Content theirs = existing.orElse(new Content(new TreeMap<>()));
    var changed = new HashSet<String>();
    content
        .manifest()
        .changesSince(theirs.manifest())
        .forEach(change -> changed.add(change.path()));
    content
        .files()
        .forEach(
            (name, blob) -> {
              if (theirs.files().getOrDefault(name, blob).mode() != blob.mode()) {
                changed.add(name);
              }
            });
    var linked = new HashSet<>(theirs.files().keySet());
    hubNow
        .tree()
        .find(path)
        .ifPresent(spot -> linked.removeAll(hubNow.tree().regularFiles(spot).files().keySet()));
    // A change below a linked folder makes it a real one, which needs all of its files.
    Set<String> tops = changed.stream().map(name -> name.split("/", 2)[0]).collect(toSet());
    linked.stream().filter(name -> tops.contains(name.split("/", 2)[0])).forEach(changed::add);
    return changed;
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
