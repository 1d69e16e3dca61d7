package dev.lok.skill.ops;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.process.TaskScope;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.LibraryTransaction;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.Linker;
import dev.lok.skill.OperationResult;
import dev.lok.skill.ScanVerdict;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.SourceEntry;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Takes skills or workflows from a source into the library.
///
/// Those that the user names come all together or not at all. Of a whole source, each one that is
/// fit comes.
public record AddOperation(
    SkillLibrary library, LinkOptions linkOptions, boolean acceptRisk, boolean dryRun) {
  /// One thing to add, under the name that it is to have.
  record Item(LockEntry.Kind kind, String name, Snapshot snapshot, String path) {
    LockedSource origin() {
      return snapshot.origin().at(path);
    }
  }

  /// What became of all that was wanted, and what `--all` did not try.
  public record Outcome(List<OperationResult> results, List<SourceEntry> passedOver) {}

  /// `fetch` gives what the sources hold.
  public Outcome add(TaskScope.Task<List<SourceEntries>> fetch, EntrySelector selection)
      throws InterruptedException {
    // What can be refused is refused before anything is fetched.
    var _ = library.entries();
    var _ = library.agents().named(linkOptions.agents());
    var items = new LinkedHashMap<String, Item>();
    var unfit = new ArrayList<OperationResult>();
    var passedOver = new ArrayList<SourceEntry>();
    boolean isAll = false;
    for (SourceEntries listing : fetch.run()) {
      EntrySelector.Choice choice = selection.from(listing, library.listener());
      isAll |= choice.isAll();
      passedOver.addAll(choice.passedOver());
      choice
          .unfit()
          .forEach(one -> unfit.add(failed(listing.kind(), one.name(), List.of(one.why()))));
      for (SourceEntry sourceEntry : choice.sourceEntries()) {
        sourceEntry.troubles().forEach(library.listener()::warn);
        var item =
            new Item(listing.kind(), sourceEntry.name(), listing.snapshot(), sourceEntry.path());
        Item other = items.putIfAbsent(sourceEntry.name(), item);
        if (other != null && !other.origin().equals(item.origin())) {
          Diagnostic clash =
              Diagnostic.error("two of the skills would be called `" + sourceEntry.name() + "`")
                  .help("add the one from " + item.origin().label() + " by itself, with --as NAME");
          if (!isAll) {
            throw clash.usageError();
          }
          unfit.add(failed(item.kind, item.name, List.of(clash)));
        }
      }
    }
    List<Item> wanted = List.copyOf(items.values());
    return new Outcome(isAll ? addEach(wanted, false, unfit) : add(wanted, false), passedOver);
  }

  /// All or nothing. `replaces` lets unlocked files in the store give way, after a backup.
  List<OperationResult> add(List<Item> items, boolean replaces) throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      List<OperationResult> results = stage(items, transaction, replaces, false);
      List<OperationResult> stopped = results.stream().filter(AddOperation::isStopped).toList();
      if (!stopped.isEmpty()) {
        library.listener().note("Nothing was added.");
        return stopped;
      }
      transaction.commit();
      return results;
    }
  }

  /// Adds those that are fit. The others come last in the result, with those already found `unfit`.
  List<OperationResult> addEach(List<Item> items, boolean replaces, List<OperationResult> unfit)
      throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      List<OperationResult> results = stage(items, transaction, replaces, true);
      List<OperationResult> added = results.stream().filter(result -> !isStopped(result)).toList();
      List<OperationResult> leftOut =
          Stream.concat(results.stream().filter(AddOperation::isStopped), unfit.stream())
              .map(AddOperation::leftOut)
              .toList();
      if (added.isEmpty()) {
        library.listener().note("Nothing was added.");
      } else {
        transaction.commit();
      }
      return Stream.concat(added.stream(), leftOut.stream()).toList();
    }
  }

  private List<OperationResult> stage(
      List<Item> items, LibraryTransaction transaction, boolean replaces, boolean isEach)
      throws InterruptedException {
    var linker = new Linker(transaction, linkOptions);
    var links = new LinkCheck();
    var results = new ArrayList<OperationResult>();
    for (Item item : items) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      PlannedAdd addition;
      try {
        addition = new PlannedAdd(item, transaction, linkOptions.force());
      } catch (DiagnosticException e) {
        if (!isEach) {
          throw e;
        }
        results.add(failed(item.kind, item.name, e.diagnostics()));
        continue;
      }
      OperationResult result = add(addition, replaces, linker);
      if (!isStopped(result)) {
        links.take(result.entry(), item, addition.content());
      }
      results.add(result);
    }
    return results.stream().map(links::warn).toList();
  }

  /// Stages nothing of a skill that is stopped.
  private OperationResult add(PlannedAdd addition, boolean replaces, Linker linker) {
    Optional<OperationResult> obstacle = addition.obstacle(replaces);
    if (obstacle.isPresent()) {
      return obstacle.get();
    }
    ScanVerdict verdict = addition.screen();
    if (!acceptRisk && verdict.blocksUnder(library.policy())) {
      return verdict.blocked();
    }
    return addition
        .obstacleInAgents(linker)
        .orElseGet(() -> addition.stage(linker))
        .scanned(verdict.findings());
  }

  private OperationResult failed(LockEntry.Kind kind, String name, List<Diagnostic> reasons) {
    return OperationResult.of(
            new LibraryEntry(kind, name, library.paths().placeOf(kind, name), null),
            OperationResult.State.FAILED)
        .because(reasons);
  }

  private static OperationResult leftOut(OperationResult result) {
    return result.at(
        result.problems().stream()
            .map(Diagnostic::message)
            .collect(joining("; ", "left out: ", "")),
        "");
  }

  private static boolean isStopped(OperationResult result) {
    return result.state().code() != ExitCode.DONE;
  }
}
