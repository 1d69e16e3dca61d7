package dev.lok.worktree;

import dev.lok.edit.ChangeSet;
import dev.lok.edit.Checkpoint;
import dev.lok.edit.EditRoot;
import dev.lok.edit.Undo;
import dev.lok.git.Git;
import dev.lok.json.JsonText;
import dev.lok.process.ProcessRunner;
import dev.lok.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;

/// A project, a workspace made from it, and shell scripts that stand in for the user and the agent.
final class WorkspaceFixture {
  static final String COMMIT = "git add -A; git commit -qm change";

  /// Lists every file's mode and checksum, and every link's target.
  private static final String LISTING =
      "find . -name .git -prune -o -type l -exec sh -c 'echo \"$1\" $(readlink \"$1\")' - {} \\;"
          + " -o -type f -exec sh -c 'echo \"$1\" $(ls -l \"$1\" | cut -c1-10 | head -1) $(sha256sum <\"$1\")' - {} \\;"
          + " | sort";

  final Scenario scenario;
  final Path folder;
  private final Path snapshotFolder;
  Path root;

  WorkspaceFixture(Path temporary) {
    scenario = Scenario.in(temporary);
    root = scenario.environment().directory();
    folder = scenario.path("~/workspace");
    snapshotFolder = scenario.path("~/snapshot");
  }

  Git git() {
    return new Git(scenario.environment(), new ProcessRunner());
  }

  AgentWorkspace create(String... include) throws InterruptedException {
    try (var snapshot = ProjectSnapshot.take(git(), root, List.of(include), snapshotFolder)) {
      return AgentWorkspace.create(snapshot, folder);
    }
  }

  String user(String script) {
    return sh(root, script);
  }

  String agent(AgentWorkspace workspace, String script) {
    return sh(workspace.top(), script);
  }

  String listing(Path top) {
    return sh(top, LISTING);
  }

  /// Saves and reads the changes, and applies them with a checkpoint, as a run does.
  void apply(ChangeSet changes) {
    ChangeSet merged =
        ChangeSet.fromJson(JsonText.parse(JsonText.compact(changes.toJson())).orElseThrow())
            .mergedInto(new EditRoot(root, root));
    Checkpoint checkpoint = Checkpoint.before(merged, root, "run", "key", scenario.environment());
    merged.writeTo(root);
    checkpoint.accept();
  }

  void undo() {
    var directories = scenario.environment().directories();
    Undo.of(Checkpoint.of("run", directories), directories);
  }

  private String sh(Path directory, String script) {
    return scenario.sh("set -e; umask 022; cd '" + directory + "'; " + script).exits(0).out();
  }
}
