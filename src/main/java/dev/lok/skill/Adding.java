package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.process.Tasks;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;

/// Takes skills or workflows from a source into the library, all of them or none.
public record Adding(Library library, Reach reach, boolean acceptRisk, boolean dryRun) {
  /// One thing to add, under the name that it is to have.
  record Item(Pin.Kind kind, String name, Snapshot snapshot, String path) {
    Origin origin() {
      return snapshot.origin().at(path);
    }
  }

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
        if (other != null && !other.origin().equals(item.origin())) {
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
        receipts.add(add(new Addition(item, revision, reach.force()), replaces, linker));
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

  private Receipt add(Addition addition, boolean replaces, Linker linker) {
    Optional<Receipt> obstacle = addition.obstacle(replaces);
    if (obstacle.isPresent()) {
      return obstacle.get();
    }
    Screening screening = addition.screen();
    if (!acceptRisk && screening.blocksUnder(library.policy())) {
      return screening.blocked();
    }
    return addition.stage(linker).scanned(screening.hazards());
  }
}
