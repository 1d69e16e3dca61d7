package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.git.Worktree;
import dev.lok.json.Json;
import org.jspecify.annotations.Nullable;

/// The state of a run's worktree after the run.
///
/// @param shownFolder the top folder as it is shown to the user
/// @param committed whether the run added a commit to the branch
/// @param leftovers what the worktree has and the branch lacks
/// @param failure why a successful run could not be committed, or null
public record WorktreeResult(
    Worktree worktree,
    String shownFolder,
    boolean committed,
    Worktree.Leftovers leftovers,
    @Nullable Diagnostic failure) {
  /// Returns the folder and what to do with it, in one line for the user.
  public String summary() {
    return shownFolder
        + (committed
            ? "; `git merge " + worktree.branch() + "` takes its changes"
            : ", on the branch " + worktree.branch())
        + (leftovers.ignoredFolders().isEmpty()
            ? ""
            : "; git ignores " + WorktreeCommitter.named(leftovers.ignoredFolders()));
  }

  Json.Obj toJson() {
    return Json.object()
        .with("worktree", worktree.tree().top().toString())
        .with("branch", worktree.branch())
        .with("uncommitted", Json.strings(leftovers.all()));
  }
}
