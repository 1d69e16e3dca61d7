package dev.lok.run.attempt;

import dev.lok.backend.call.Conversation;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.edit.ChangeSet;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.EditRoot;
import dev.lok.files.Folders;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.git.Git;
import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StoredConversations;
import dev.lok.process.Environment;
import dev.lok.run.branch.BranchPlan;
import dev.lok.worktree.Attempt;
import dev.lok.worktree.AttemptStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/// Applies an attempt in place of the one that its step applied.
///
/// The exchange gets a checkpoint of its own, on top of the step's. A kill in the middle is then
/// recovered like any other edit, and `runs undo` takes back both.
public final class AttemptPicker {
  private final Environment environment;
  private final Consumer<Diagnostic> warnings;
  private final RunEntry run;
  private final Attempt chosen;
  private final Path root;
  private final AttemptStore store;
  private final LokDirectories directories;

  public AttemptPicker(Git git, Consumer<Diagnostic> warnings, RunEntry run, Attempt chosen) {
    this.environment = git.environment();
    this.warnings = warnings;
    this.run = run;
    this.chosen = chosen;
    this.root = chosen.origin().root();
    this.store = new AttemptStore(environment);
    this.directories = environment.directories();
  }

  /// Returns empty if `approves` declines.
  public Optional<Pick> pick(Predicate<Pick> approves) throws InterruptedException {
    requireProject();
    try (var _ = Journal.holdIdle(run.id(), directories, warnings).orElseThrow(this::active)) {
      Attempt saved = store.hasWorkspace(chosen) ? store.release(chosen, warnings) : chosen;
      Pick pick = plan(saved);
      if (!pick.changes().isEmpty() && !approves.test(pick)) {
        return Optional.empty();
      }
      try (var _ = ProcessLock.acquire(Checkpoint.mutexOf(root, directories))) {
        // The files may have changed while the user thought it over.
        pick = plan(saved);
        write(pick.changes());
      }
      markWinner(saved);
      return Optional.of(pick);
    }
  }

  /// Returns the branch that the run's work went to, or empty if it went to the user's files.
  public static String branchOf(RunEntry run) {
    return BranchPlan.of(run)
        .map(BranchPlan::name)
        .orElse(run.recipe().get("settings").get("branch").string());
  }

  private void requireProject() {
    String branch = branchOf(run);
    if (!branch.isEmpty()) {
      throw Diagnostic.error(
              "the work of run "
                  + run.id()
                  + " went to the branch "
                  + branch
                  + ", not to your files")
          .help(
              "switch to that branch, and use `" + diffCommand() + "` to make the change yourself")
          .usageError();
    }
    if (!Files.isDirectory(root) || !Folders.resolved(root).equals(root)) {
      throw Diagnostic.error("the project of run " + run.id() + " is no longer at " + root)
          .help("`" + diffCommand() + "` shows the work")
          .usageError();
    }
  }

  private Pick plan(Attempt attempt) throws InterruptedException {
    List<Checkpoint> checkpoints = Checkpoint.of(run.id(), directories);
    if (checkpoints.stream().anyMatch(Checkpoint::isUnfinished)) {
      throw Diagnostic.error("run " + run.id() + " has unfinished edits")
          .help("take them back first with `lok runs undo " + run.id() + "`")
          .failure();
    }
    ChangeSet changes = store.changes(attempt);
    if (changes.isEmpty() && attempt.state() != Attempt.State.PASSED) {
      throw Diagnostic.error("the attempt of " + attempt.backend() + " changed no file")
          .help("`lok runs undo " + run.id() + "` takes back the run's edits")
          .usageError();
    }
    List<Checkpoint> applied =
        checkpoints.stream().filter(each -> each.hasKey(chosen.origin().key())).toList();
    try {
      return new Pick(
          attempt,
          applied.isEmpty() ? null : winners().stream().findFirst().orElse(null),
          changes.mergedInPlaceOf(applied, new EditRoot(root, environment.directory())));
    } catch (DiagnosticException e) {
      throw e.firstError()
          .help("no file was changed; `" + diffCommand() + "` shows the work")
          .failure();
    }
  }

  private void write(ChangeSet changes) {
    Checkpoint checkpoint =
        Checkpoint.before(changes, root, run.id(), chosen.origin().key(), environment);
    try {
      changes.writeTo(root);
    } catch (DiagnosticException e) {
      checkpoint.rollBack(environment, text -> warnings.accept(Diagnostic.warning(text)));
      throw e;
    }
    checkpoint.accept();
  }

  private void markWinner(Attempt attempt) {
    List<Attempt> earlier = winners();
    store.save(attempt.with(Attempt.Verdict.WON));
    earlier.stream()
        .filter(winner -> winner.origin().number() != attempt.origin().number())
        .forEach(winner -> store.save(winner.with(Attempt.Verdict.LOST)));
    Conversation.CallId last = attempt.lastCall();
    if (last != null && last.run().equals(run.id())) {
      try (var journal = new Journal(directories, warnings)) {
        new StoredConversations(journal).keep(last);
      }
    }
  }

  private List<Attempt> winners() {
    return store.of(run.id()).stream()
        .filter(attempt -> attempt.origin().key().equals(chosen.origin().key()))
        .filter(attempt -> attempt.verdict() == Attempt.Verdict.WON)
        .toList();
  }

  private String diffCommand() {
    return "lok runs diff " + run.id() + " -b " + chosen.backend();
  }

  private DiagnosticException active() {
    return Diagnostic.error("run " + run.id() + " is still running")
        .help("wait for it, or stop it first")
        .usageError();
  }
}
