package dev.lok.skill;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.Folders;
import dev.lok.process.Tasks;
import dev.lok.skill.content.Content;
import dev.lok.skill.scan.Hazard;
import dev.lok.skill.scan.Scan;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Takes skills or workflows from a source into the library, all of them or none.
public record Adding(Library library, Reach reach, boolean acceptRisk, boolean dryRun) {
  /// One thing to add, under the name that it is to have.
  record Item(Pin.Kind kind, String name, Snapshot snapshot, String path) {}

  /// `fetch` gives what the sources hold.
  public List<Receipt> add(Tasks.Task<List<Listing>> fetch, Selection selection)
      throws InterruptedException {
    // What can be refused is refused before anything is fetched.
    var _ = library.holdings();
    var _ = library.agents().named(reach.agents());
    var items = new LinkedHashMap<String, Item>();
    for (Listing listing : fetch.run()) {
      for (Offer offer : selection.from(listing, library.observer())) {
        offer.troubles().forEach(library.observer()::warn);
        var item = new Item(listing.kind(), offer.name(), listing.snapshot(), offer.path());
        Item other = items.put(offer.name(), item);
        if (other != null
            && !other
                .snapshot
                .origin()
                .at(other.path)
                .equals(item.snapshot.origin().at(item.path))) {
          throw Diagnostic.error("two of the skills would be called `" + offer.name() + "`")
              .help("add one of them by itself, with --as NAME")
              .refusal();
        }
      }
    }
    return add(List.copyOf(items.values()), false);
  }

  /// `replaces` lets unlocked files in the store give way, after a backup.
  List<Receipt> add(List<Item> items, boolean replaces) throws InterruptedException {
    try (var revision = new Revision(library, dryRun)) {
      var linker = new Linker(revision, reach);
      var receipts = new ArrayList<Receipt>();
      for (Item item : items) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        receipts.add(add(item, replaces, revision, linker));
      }
      List<Receipt> stopped =
          receipts.stream().filter(receipt -> receipt.state().code() != ExitCode.DONE).toList();
      if (!stopped.isEmpty()) {
        library.observer().note("Nothing was added.");
        return stopped;
      }
      revision.commit();
      return receipts;
    }
  }

  public static Receipt blocked(Holding holding, List<Hazard> hazards) {
    return Receipt.of(holding, Receipt.State.BLOCKED)
        .scanned(hazards)
        .because(
            List.of(
                Diagnostic.error(
                        "the scan of `"
                            + holding.name()
                            + (hazards.stream().anyMatch(Hazard::critical)
                                ? "` found something critical"
                                : "` gave a warning, and `on_warn` is \"fail\""))
                    .help("read those lines; if they are harmless, pass --accept-risk")));
  }

  private Receipt add(Item item, boolean replaces, Revision revision, Linker linker) {
    Content content = item.snapshot.content(item.path, library.observer()::warn);
    String digest = content.digest();
    Path place = library.shelf().placeOf(item.kind, item.name);
    Origin origin = item.snapshot.origin().at(item.path);
    Pin earlier = revision.pinAt(place);
    boolean isItself = library.isSource(origin, place);
    boolean isRepeat =
        earlier != null
            && earlier.name().equals(item.name)
            && (isItself
                ? earlier.sha256().equals(digest)
                : earlier.upstream().equals(digest)
                    && earlier.origin() != null
                    && earlier.origin().followsSame(origin));
    Pin pin =
        isRepeat && (isItself || !reach.force())
            ? requireNonNull(earlier)
            : new Pin(item.kind, item.name, isItself ? null : origin, digest, digest);
    Holding holding = Holding.of(pin, library.shelf());
    String present = holding.digest();
    boolean stays = present.equals(digest) || (isRepeat && !reach.force() && !present.isEmpty());
    boolean displaces = !stays && Folders.isTaken(place);
    if (isItself && displaces) {
      return Receipt.of(holding, Receipt.State.FAILED)
          .because(
              List.of(
                  Diagnostic.error(
                          library.environment().display(place)
                              + " holds a .git or a symlink, so it cannot be locked where it is")
                      .help(
                          "move it elsewhere and add it from there, or add the repository that it is a clone of")));
    }
    if (!reach.force() && !isRepeat && (earlier != null || (displaces && !replaces))) {
      return Receipt.of(holding, Receipt.State.FAILED)
          .because(List.of(obstacle(holding, earlier, isItself)));
    }
    List<Hazard> hazards = isRepeat ? List.of() : Scan.of(content, holding.folder());
    if (!acceptRisk && library.policy().blocks(hazards)) {
      return blocked(holding, hazards);
    }
    if (displaces) {
      revision.backUp(place);
    }
    if (!stays) {
      pin = pin.accepting(digest);
      revision.write(Holding.of(pin, library.shelf()), content);
    } else if (present.equals(digest)) {
      revision.placed(pin, () -> content);
    }
    if (origin.commit() == null) {
      revision.remember(content);
    }
    revision.pin(pin);
    Linker.Result links =
        stays
            ? linker.link(holding, present, () -> Content.at(place))
            : linker.link(holding, digest, () -> content);
    return Receipt.of(
            holding,
            !links.obstacles().isEmpty()
                ? Receipt.State.FAILED
                : isRepeat && stays ? Receipt.State.OK : Receipt.State.ADDED)
        .seenBy(links.agents())
        .scanned(hazards)
        .because(links.obstacles());
  }

  private Diagnostic obstacle(Holding holding, @Nullable Pin earlier, boolean isItself) {
    String choices =
        "--as NAME adds it under another name, and --force backs up what is there and replaces it";
    if (earlier == null) {
      return Diagnostic.error(
              library.environment().display(holding.place())
                  + " is in the way, and lok did not put it there")
          .help(choices);
    }
    Origin origin = earlier.origin();
    boolean isNewer =
        origin != null && holding.origin() != null && origin.followsSame(holding.origin());
    return Diagnostic.error(
            "the name `"
                + holding.name()
                + "` is taken"
                + (origin == null ? "" : ", by the one from " + origin.label()))
        .help(
            isItself
                ? "`lok skill lock` accepts your edits"
                : isNewer
                    ? "`lok skill update` brings it up to date, and keeps your edits"
                    : choices);
  }
}
