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
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.scan.SkillScanner;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// Adds skills or workflows from a source to the library.
///
/// If the user names the items, either all of them are added or none is. If the user asks for a
/// whole source, each item that passes the checks is added.
public record AddOperation(
    SkillLibrary library,
    LinkOptions linkOptions,
    boolean acceptRisk,
    boolean dryRun,
    ChangeReview review) {
  public AddOperation(
      SkillLibrary library, LinkOptions linkOptions, boolean acceptRisk, boolean dryRun) {
    this(library, linkOptions, acceptRisk, dryRun, ChangeReview.NONE);
  }

  /// One skill or workflow to add, with the name that it will have.
  record Item(LockEntry.Kind kind, String name, Snapshot snapshot, String path) {
    LockedSource origin() {
      return snapshot.origin().at(path);
    }
  }

  /// The result for each requested item, and the items that `--all` skipped.
  public record Outcome(List<OperationResult> results, List<SourceEntry> passedOver) {}

  /// `fetch` downloads the sources and lists their contents.
  public Outcome add(TaskScope.Task<List<SourceEntries>> fetch, EntrySelector selection)
      throws InterruptedException {
    requireValidSettings();
    Outcome outcome = addFrom(fetch, selection);
    noteIfNothingWasAdded(outcome.results());
    return outcome;
  }

  /// Adds from each source in turn. One that fails is named, and does not stop the others.
  ///
  /// @param fetches the task that fetches each source, by the name to show for it
  public Outcome addSeveral(
      LockEntry.Kind kind,
      Map<String, TaskScope.Task<List<SourceEntries>>> fetches,
      EntrySelector selection)
      throws InterruptedException {
    requireValidSettings();
    var results = new ArrayList<OperationResult>();
    var passedOver = new ArrayList<SourceEntry>();
    for (var fetch : fetches.entrySet()) {
      try {
        Outcome outcome = addFrom(fetch.getValue(), selection);
        results.addAll(outcome.results());
        passedOver.addAll(outcome.passedOver());
      } catch (DiagnosticException e) {
        OperationResult failure = failed(kind, fetch.getKey(), e.diagnostics());
        results.add(
            leftOut(
                e.exitCode() == ExitCode.CHECK
                    ? OperationResult.of(failure.entry(), OperationResult.State.BLOCKED)
                        .because(e.diagnostics())
                    : failure));
      }
    }
    noteIfNothingWasAdded(results);
    return new Outcome(results, passedOver);
  }

  void noteIfNothingWasAdded(List<OperationResult> results) {
    if (results.stream().allMatch(AddOperation::isStopped)) {
      library.listener().note("Nothing was added.");
    }
  }

  /// An invalid lock or an unknown agent fails here, before anything is fetched.
  private void requireValidSettings() {
    var _ = library.entries();
    var _ = library.agents().named(linkOptions.agents());
    var _ = Linker.trustedFrontmatter(library);
  }

  private Outcome addFrom(TaskScope.Task<List<SourceEntries>> fetch, EntrySelector selection)
      throws InterruptedException {
    var items = new LinkedHashMap<String, Item>();
    var rejected = new ArrayList<OperationResult>();
    var passedOver = new ArrayList<SourceEntry>();
    boolean isAll = false;
    SkillScanner.warmUp();
    for (SourceEntries listing : fetch.run()) {
      EntrySelector.Choice choice = selection.from(listing, library.listener());
      isAll |= choice.isAll();
      passedOver.addAll(choice.passedOver());
      choice
          .unfit()
          .forEach(one -> rejected.add(failed(listing.kind(), one.name(), List.of(one.why()))));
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
          rejected.add(failed(item.kind, item.name, List.of(clash)));
        }
      }
    }
    List<Item> wanted = List.copyOf(items.values());
    return new Outcome(isAll ? addEach(wanted, false, rejected) : add(wanted, false), passedOver);
  }

  /// Adds all items or none. If `replaces` is set, unlocked files in the store are backed up and
  /// replaced.
  List<OperationResult> add(List<Item> items, boolean replaces) throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      List<OperationResult> results = stage(items, transaction, replaces, false);
      List<OperationResult> stopped = results.stream().filter(AddOperation::isStopped).toList();
      if (!stopped.isEmpty()) {
        return stopped;
      }
      transaction.commit();
      return results;
    }
  }

  /// Adds the items that pass the checks. The others come last in the result, together with the
  /// earlier failures in `rejected`.
  List<OperationResult> addEach(List<Item> items, boolean replaces, List<OperationResult> rejected)
      throws InterruptedException {
    try (var transaction = new LibraryTransaction(library, dryRun)) {
      List<OperationResult> results = stage(items, transaction, replaces, true);
      List<OperationResult> added = results.stream().filter(result -> !isStopped(result)).toList();
      List<OperationResult> leftOut =
          Stream.concat(results.stream().filter(AddOperation::isStopped), rejected.stream())
              .map(AddOperation::leftOut)
              .toList();
      if (!added.isEmpty()) {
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
    try (var reader = new ItemReader(items)) {
      for (int index = 0; index < items.size(); index++) {
        Item item = items.get(index);
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        PlannedAdd addition;
        try {
          SkillFiles content = reader.read(index, library.listener()::warn);
          addition = new PlannedAdd(item, content, transaction, linkOptions, linker);
        } catch (DiagnosticException e) {
          if (!isEach) {
            throw e;
          }
          results.add(failed(item.kind, item.name, e.diagnostics()));
          continue;
        }
        OperationResult result = add(addition, replaces, linker);
        review.check(
            new ChangeReview.Planned(
                result.entry(), result, item.origin(), addition.content(), Optional.empty()),
            transaction);
        if (!isStopped(result)) {
          links.take(result.entry(), item, addition.content());
        }
        results.add(result);
      }
    }
    return results.stream().map(links::warn).toList();
  }

  /// If a check stops the skill, none of its changes enter the transaction.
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
