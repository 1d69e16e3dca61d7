package dev.lok.run.attempt;

import dev.lok.edit.ChangeSet;
import dev.lok.worktree.Attempt;
import org.jspecify.annotations.Nullable;

/// The exchange of one attempt's work for another's.
///
/// @param replaced the attempt whose work is taken back, or null if none is applied
/// @param changes what the exchange makes of the files as they are now
public record Pick(Attempt chosen, @Nullable Attempt replaced, ChangeSet changes) {
  /// Names what is applied, such as `the work of codex in place of that of claude`.
  public String exchange() {
    return "the work of "
        + chosen.backend()
        + (replaced == null ? "" : " in place of that of " + replaced.backend());
  }

  /// Says what the exchange has done.
  public String outcome() {
    return changes.paths().isEmpty()
        ? "The files already have the work of " + chosen.backend() + "."
        : "Applied " + exchange() + ". That changed " + String.join(", ", changes.paths()) + ".";
  }
}
