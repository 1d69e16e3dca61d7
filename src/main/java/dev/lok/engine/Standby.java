package dev.lok.engine;

import dev.lok.files.Folders;
import dev.lok.process.Command;
import dev.lok.process.Completion;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.ShellWords;
import dev.lok.process.Watcher;
import dev.lok.project.Workspace;
import dev.lok.workflow.Action;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/// Starts the shells of scripts that are next in line, and has each wait for its turn.
///
/// Starting `sh` takes longer than most short scripts do, and this way it overlaps the steps
/// before. Only a script with no value in it is known that early.
final class Standby implements AutoCloseable {
  private static final int MOST = 8;

  /// Whatever ran meanwhile may have replaced the folder, so the shell enters it again. Its own
  /// `$PWD` will not do: the folder may have been moved before the shell worked that out.
  private final String gate;

  private final Workspace workspace;
  private final IdentityHashMap<Step, Future<Processes.Child>> waiting = new IdentityHashMap<>();

  Standby(Workspace workspace) {
    this.workspace = workspace;
    Path directory = workspace.environment().directory();
    String folder =
        workspace
            .environment()
            .variable("PWD")
            .filter(
                path -> Folders.resolved(Path.of(path)).equals(directory) && path.startsWith("/"))
            .orElse(directory.toString());
    this.gate = "read -r _lok0 && cd -- " + ShellWords.quote(folder) + " || exit; ";
  }

  /// Gets ready for the step, if it is a script of that kind, and says whether it is.
  synchronized boolean expect(Step step) {
    if (waiting.containsKey(step)) {
      return true;
    }
    if (waiting.size() >= MOST
        || !(step.action() instanceof Action.Shell shell)
        || !shell.script().isPlain()
        || !shell.env().isEmpty()
        || step.flow().condition() != null
        || shell.script().text().length() > ShellRunner.MOST_INLINE_CHARS
        || workspace.config().defaults().commandWrapper() != null) {
      return false;
    }
    Environment environment = workspace.environment();
    waiting.put(
        step,
        workspace
            .processes()
            .startEarly(
                new Command(
                    ShellWords.SH,
                    List.of("-c", gate + shell.script().text(), "sh"),
                    environment.directory(),
                    environment.variables(),
                    "",
                    Duration.ZERO)));
    return true;
  }

  /// Runs the step's script, if a shell waits for it.
  Optional<Completion> run(Step step, String stdin, Duration timeout) throws InterruptedException {
    Future<Processes.Child> child = take(step);
    try {
      return child == null
          ? Optional.empty()
          : Optional.of(
              workspace.processes().finish(child.get(), "\n" + stdin, timeout, Watcher.NONE));
    } catch (ExecutionException e) {
      return Optional.empty(); // Starting it the usual way will say what is wrong.
    }
  }

  /// A shell whose input ends exits, and has run nothing.
  void dismiss(Step step) {
    Future<Processes.Child> child = take(step);
    if (child != null) {
      workspace.processes().dismiss(child);
    }
  }

  @Override
  public synchronized void close() {
    List.copyOf(waiting.keySet()).forEach(this::dismiss);
  }

  private synchronized @Nullable Future<Processes.Child> take(Step step) {
    return waiting.remove(step);
  }
}
