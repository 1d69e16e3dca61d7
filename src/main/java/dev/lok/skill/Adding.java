package dev.lok.skill;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.process.Tasks;
import dev.lok.skill.source.Origin;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Takes skills or workflows from a source into the library.
///
/// Those that the user names come all together or not at all. Of a whole source, each one that is
/// fit comes.
public record Adding(Library library, Reach reach, boolean acceptRisk, boolean dryRun) {
  /// One thing to add, under the name that it is to have.
  record Item(Pin.Kind kind, String name, Snapshot snapshot, String path) {
    Origin origin() {
      return snapshot.origin().at(path);
    }
  }

  /// What became of all that was wanted, and what `--all` did not try.
  public record Outcome(List<Receipt> receipts, List<Offer> passedOver) {}

  /// `fetch` gives what the sources hold.
  public Outcome add(Tasks.Task<List<Listing>> fetch, Selection selection)
      throws InterruptedException {
    // What can be refused is refused before anything is fetched.
    var _ = library.holdings();
    var _ = library.agents().named(reach.agents());
    var items = new LinkedHashMap<String, Item>();
    var unfit = new ArrayList<Receipt>();
    var passedOver = new ArrayList<Offer>();
    boolean isAll = false;
    for (Listing listing : fetch.run()) {
      Selection.Choice choice = selection.from(listing, library.observer());
      isAll |= choice.isAll();
      passedOver.addAll(choice.passedOver());
      choice
          .unfit()
          .forEach(one -> unfit.add(failed(listing.kind(), one.name(), List.of(one.why()))));
      for (Offer offer : choice.offers()) {
        offer.troubles().forEach(library.observer()::warn);
        var item = new Item(listing.kind(), offer.name(), listing.snapshot(), offer.path());
        Item other = items.putIfAbsent(offer.name(), item);
        if (other != null && !other.origin().equals(item.origin())) {
          Diagnostic clash =
              Diagnostic.error("two of the skills would be called `" + offer.name() + "`")
                  .help("add the one from " + item.origin().label() + " by itself, with --as NAME");
          if (!isAll) {
            throw clash.refusal();
          }
          unfit.add(failed(item.kind, item.name, List.of(clash)));
        }
      }
    }
    List<Item> wanted = List.copyOf(items.values());
    return new Outcome(isAll ? addEach(wanted, false, unfit) : add(wanted, false), passedOver);
  }

  /// All or nothing. `replaces` lets unlocked files in the store give way, after a backup.
  List<Receipt> add(List<Item> items, boolean replaces) throws InterruptedException {
    try (var revision = new Revision(library, dryRun)) {
      List<Receipt> receipts = stage(items, revision, replaces, false);
      List<Receipt> stopped = receipts.stream().filter(Adding::isStopped).toList();
      if (!stopped.isEmpty()) {
        library.observer().note("Nothing was added.");
        return stopped;
      }
      revision.commit();
      return receipts;
    }
  }

  /// Adds those that are fit. The others come last in the result, with those already found `unfit`.
  List<Receipt> addEach(List<Item> items, boolean replaces, List<Receipt> unfit)
      throws InterruptedException {
    try (var revision = new Revision(library, dryRun)) {
      List<Receipt> receipts = stage(items, revision, replaces, true);
      List<Receipt> added = receipts.stream().filter(receipt -> !isStopped(receipt)).toList();
      List<Receipt> leftOut =
          Stream.concat(receipts.stream().filter(Adding::isStopped), unfit.stream())
              .map(Adding::leftOut)
              .toList();
      if (added.isEmpty()) {
        library.observer().note("Nothing was added.");
      } else {
        revision.commit();
      }
      return Stream.concat(added.stream(), leftOut.stream()).toList();
    }
  }

  private List<Receipt> stage(List<Item> items, Revision revision, boolean replaces, boolean isEach)
      throws InterruptedException {
    var linker = new Linker(revision, reach);
    var links = new LinkCheck();
    var receipts = new ArrayList<Receipt>();
    for (Item item : items) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      Addition addition;
      try {
        addition = new Addition(item, revision, reach.force());
      } catch (DiagnosticException e) {
        if (!isEach) {
          throw e;
        }
        receipts.add(failed(item.kind, item.name, e.diagnostics()));
        continue;
      }
      Receipt receipt = add(addition, replaces, linker);
      if (!isStopped(receipt)) {
        links.take(receipt.holding(), item, addition.content());
      }
      receipts.add(receipt);
    }
    return receipts.stream().map(links::warn).toList();
  }

  /// Stages nothing of a skill that is stopped.
  private Receipt add(Addition addition, boolean replaces, Linker linker) {
    Optional<Receipt> obstacle = addition.obstacle(replaces);
    if (obstacle.isPresent()) {
      return obstacle.get();
    }
    Screening screening = addition.screen();
    if (!acceptRisk && screening.blocksUnder(library.policy())) {
      return screening.blocked();
    }
    return addition
        .obstacleInAgents(linker)
        .orElseGet(() -> addition.stage(linker))
        .scanned(screening.hazards());
  }

  private Receipt failed(Pin.Kind kind, String name, List<Diagnostic> reasons) {
    return Receipt.of(
            new Holding(kind, name, library.shelf().placeOf(kind, name), null),
            Receipt.State.FAILED)
        .because(reasons);
  }

  private static Receipt leftOut(Receipt receipt) {
    return receipt.at(
        receipt.problems().stream()
            .map(Diagnostic::message)
            .collect(joining("; ", "left out: ", "")),
        "");
  }

  private static boolean isStopped(Receipt receipt) {
    return receipt.state().code() != ExitCode.DONE;
  }
}
