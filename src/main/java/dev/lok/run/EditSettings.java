package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import dev.lok.git.Worktree;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Says how a run changes files.
///
/// @param confirm whether the user approves each set of edits before it is applied
/// @param verify the command that checks the edits, or null for the detected one
/// @param createsWorktree whether to create a git worktree and run there
/// @param worktree the worktree that the run already has
public record EditSettings(
    boolean confirm,
    @Nullable String verify,
    boolean createsWorktree,
    @Nullable WorktreeLocation worktree) {
  public static final EditSettings DEFAULT = new EditSettings(false, null, false, null);

  /// The top folder of a worktree, and the branch that is checked out there.
  public record WorktreeLocation(Path top, String branch) {}

  static EditSettings fromSettings(Json settings) {
    Path top = SettingsJson.path(settings, "worktree");
    return new EditSettings(
        settings.get("confirm_edits").isTrue(),
        SettingsJson.text(settings, "verify"),
        false,
        top == null ? null : new WorktreeLocation(top, settings.get("branch").string()));
  }

  Json.Obj toSettings() {
    return Json.object()
        .with("confirm_edits", confirm)
        .with("verify", verify)
        .with("worktree", worktree == null ? null : worktree.top().toString())
        .with("branch", worktree == null ? null : worktree.branch());
  }

  EditSettings over(EditSettings earlier) {
    return new EditSettings(
        confirm || earlier.confirm,
        verify != null ? verify : earlier.verify,
        createsWorktree,
        earlier.worktree);
  }

  /// Returns the worktree that the run already has, or creates one if that was asked for.
  Optional<Worktree> openWorktree(PreparedWorkflow prepared, boolean isResume)
      throws InterruptedException {
    Git git = prepared.workspace().git();
    if (worktree != null) {
      return Optional.of(new Worktree(new GitCheckout(git, worktree.top()), worktree.branch()));
    }
    if (createsWorktree && isResume) {
      throw Diagnostic.error("a run cannot move to a worktree halfway")
          .help("start a new run with --worktree")
          .usageError();
    }
    return createsWorktree
        ? Optional.of(Worktree.create(git, prepared.workflow().name()))
        : Optional.empty();
  }

  EditSettings in(Worktree opened) {
    return new EditSettings(
        confirm, verify, false, new WorktreeLocation(opened.tree().top(), opened.branch()));
  }
}
