package dev.lok.worktree;

import dev.lok.backend.call.Conversation;
import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.edit.ChangeSet;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.process.Environment;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Keeps every attempt of every run, with its changes, until the run is pruned.
///
/// A run has a folder below `attempts`. In it, `N.json` describes attempt N and `N.changes` holds
/// its files. `N.unsaved` exists while the workspace may have newer changes than those. `N.won`
/// says why the attempt won its race, and stays when the user picks another.
public record AttemptStore(Environment environment) {
  private static final String SNAPSHOT = "snapshot-";

  /// Returns the ids of the runs that have attempts, in no particular order.
  public List<String> runs() {
    return Folders.list(attempts()).stream()
        .map(folder -> String.valueOf(folder.getFileName()))
        .toList();
  }

  /// Returns a run's attempts, oldest first.
  public List<Attempt> of(String run) {
    return Folders.list(attempts().resolve(run)).stream()
        .filter(file -> String.valueOf(file.getFileName()).matches("\\d+\\.json"))
        .map(AttemptFile::read)
        .sorted(Comparator.comparingInt(attempt -> attempt.origin().number()))
        .toList();
  }

  /// Records a new attempt.
  ///
  /// @param conversation the conversation that the attempt continues, or null. The workspace takes
  ///   that conversation's path, because most CLIs resume a session only where it began.
  public Attempt begin(
      String run,
      String key,
      String step,
      String backend,
      Path root,
      @Nullable Conversation conversation) {
    Path earlier = conversation == null ? null : conversation.directory();
    Path folder =
        earlier != null && earlier.startsWith(workspaces()) && !earlier.equals(workspaces())
            ? workspaces().resolve(workspaces().relativize(earlier).getName(0))
            : newFolder();
    var attempt =
        new Attempt(
            new Attempt.Origin(run, nextNumber(run), key, step, backend, root, folder),
            Attempt.State.PREPARING,
            Attempt.Verdict.OPEN,
            Attempt.Size.NONE,
            null,
            null,
            new Attempt.Progress(0, false, "", Usage.NONE, Duration.ZERO, conversation));
    save(attempt);
    return attempt;
  }

  /// Returns the attempt that this conversation ended in, if its changes were not chosen.
  public Optional<Attempt> unappliedIn(Conversation conversation) {
    Conversation.CallId last = conversation.lastCall();
    return last == null
        ? Optional.empty()
        : of(last.run()).stream()
            .filter(
                attempt ->
                    attempt.verdict() == Attempt.Verdict.LOST && last.equals(attempt.lastCall()))
            .findFirst();
  }

  /// Reserves the folder of the attempt's workspace. If another run is using that path, the attempt
  /// that is returned has a new one.
  public Attempt claimFolder(Attempt attempt) {
    try {
      SafeWrites.privateFolder(workspaces());
      Files.createSymbolicLink(ownerLink(attempt), Path.of(nameOf(attempt)));
      return attempt;
    } catch (FileAlreadyExistsException e) {
      Attempt moved = attempt.movedTo(newFolder());
      save(moved);
      return claimFolder(moved);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(ownerLink(attempt), e);
    }
  }

  /// Returns the folder for the snapshot that the attempts with this key start from.
  public Path snapshotFolder(String run, String key) {
    return attempts().resolve(run).resolve(SNAPSHOT + key.substring(0, 16));
  }

  public void save(Attempt attempt) {
    AttemptFile.write(file(attempt, "json"), attempt);
  }

  /// Records why the race's winner won, if there was a choice to make.
  public void saveReason(Race race) {
    race.winner()
        .filter(_ -> !race.reason().isEmpty())
        .ifPresent(winner -> AttemptFile.writeReason(file(winner, "won"), race.reason()));
  }

  /// Returns why lok chose this attempt, if it did.
  public Optional<String> reasonFor(Attempt attempt) {
    return Optional.of(file(attempt, "won")).filter(Files::exists).map(AttemptFile::readReason);
  }

  /// Notes that an agent is about to write to the attempt's workspace.
  public void expectChanges(Attempt attempt) {
    SafeWrites.replace(file(attempt, "unsaved"), "");
  }

  public void saveChanges(Attempt attempt, ChangeSet changes) {
    AttemptFile.writeChanges(file(attempt, "changes"), changes);
    delete(file(attempt, "unsaved"));
  }

  /// Returns what the attempt has changed so far, even if it is under way or was killed. A path
  /// that cannot be an edit, such as a pipe, is left out: it has failed the attempt already.
  public ChangeSet changes(Attempt attempt) throws InterruptedException {
    return changes(attempt, _ -> {});
  }

  /// As [#changes(Attempt)], and warns of the paths in a workspace that are left out.
  public ChangeSet changes(Attempt attempt, Consumer<Diagnostic> warnings)
      throws InterruptedException {
    Optional<AgentWorkspace> workspace =
        hasUnsavedChanges(attempt)
            ? AgentWorkspace.find(attempt.origin().folder())
            : Optional.empty();
    if (workspace.isPresent()) {
      return workspace
          .get()
          .changes(problem -> warnings.accept(problem.as(Diagnostic.Severity.WARNING)));
    }
    return Files.exists(file(attempt, "changes"))
        ? AttemptFile.readChanges(file(attempt, "changes"))
        : ChangeSet.EMPTY;
  }

  public boolean hasWorkspace(Attempt attempt) {
    try {
      return Files.readSymbolicLink(ownerLink(attempt)).equals(Path.of(nameOf(attempt)));
    } catch (IOException e) {
      return false;
    }
  }

  /// Saves what the attempt's workspace holds, and removes the workspace. No agent may still be at
  /// work there. If the changes cannot be saved, this throws and the workspace stays.
  public Attempt release(Attempt attempt) throws InterruptedException {
    return release(attempt, _ -> {});
  }

  /// As [#release(Attempt)], and warns of the paths that are left out.
  public Attempt release(Attempt attempt, Consumer<Diagnostic> warnings)
      throws InterruptedException {
    Attempt released = attempt.state().isUnderWay() ? attempt.with(Attempt.State.STOPPED) : attempt;
    if (hasUnsavedChanges(attempt)) {
      ChangeSet changes = changes(attempt, warnings);
      saveChanges(attempt, changes);
      released =
          released.with(
              TestFiles.sizeOf(changes, attempt.check() == null ? "" : attempt.check().command()));
    }
    save(released);
    removeWorkspace(attempt);
    return released;
  }

  /// Removes a run's attempts, and any workspaces that they have left.
  public void remove(String run) {
    of(run).forEach(this::removeWorkspace);
    delete(attempts().resolve(run));
  }

  /// Removes the snapshots that a killed run left.
  public void removeSnapshots(String run) {
    Folders.list(attempts().resolve(run)).stream()
        .filter(file -> String.valueOf(file.getFileName()).startsWith(SNAPSHOT))
        .forEach(AttemptStore::delete);
  }

  private void removeWorkspace(Attempt attempt) {
    if (hasWorkspace(attempt)) {
      AgentWorkspace.removeFolder(attempt.origin().folder());
      delete(ownerLink(attempt));
    }
  }

  /// Attempts that continue one conversation use the same folder, one after another. A link beside
  /// the folder names its attempt, because creating a link also writes its content in one step.
  private static Path ownerLink(Attempt attempt) {
    return Path.of(attempt.origin().folder() + ".attempt");
  }

  private boolean hasUnsavedChanges(Attempt attempt) {
    return Files.exists(file(attempt, "unsaved")) && hasWorkspace(attempt);
  }

  /// Reserves a number by creating its file, so that steps which begin together get different ones.
  private int nextNumber(String run) {
    Path folder = attempts().resolve(run);
    try {
      SafeWrites.privateFolder(attempts());
      Files.createDirectories(folder);
      for (int number = 1; ; number++) {
        if (folder.resolve(number + ".number").toFile().createNewFile()) {
          return number;
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder, e);
    }
  }

  private Path file(Attempt attempt, String extension) {
    return attempts().resolve(nameOf(attempt) + "." + extension);
  }

  private static String nameOf(Attempt attempt) {
    return attempt.origin().run() + "/" + attempt.origin().number();
  }

  private Path newFolder() {
    return workspaces().resolve(SafeWrites.randomName().substring(0, 12));
  }

  private Path attempts() {
    return environment.directories().state().resolve("attempts");
  }

  /// The path is a real one, because the CLIs store their sessions under real paths.
  private Path workspaces() {
    return Folders.resolved(environment.directories().data().resolve("workspaces"));
  }

  private static void delete(Path path) {
    try {
      Folders.delete(path);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(path, e);
    }
  }
}
