package dev.lok.engine.state;

import dev.lok.config.Budget;
import dev.lok.json.Json;
import dev.lok.review.Finding;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What the user says about one attempt at a run, besides the workflow and its arguments.
///
/// @param budget the limits on the command line, which win over all others
/// @param answers for input steps, by name, path or address
/// @param mayWrite whether steps may edit, post and store
/// @param knownFindings the ids that the baseline hides
/// @param settings kept with the run, for whoever resumes it
public record AttemptOptions(
    Budget budget,
    boolean readsCache,
    Map<String, String> answers,
    Prompter prompter,
    boolean mayWrite,
    Edits edits,
    Set<String> knownFindings,
    Json settings) {
  /// How steps that edit go about it.
  ///
  /// @param verify the project's check, in the place of the detected one
  public record Edits(boolean confirm, @Nullable String verify) {}

  /// Whoever is at the terminal.
  public interface Prompter {
    /// One of the options, or any text if there are none. Nothing if nobody answers.
    Optional<String> ask(String question, List<String> options) throws InterruptedException;

    /// Whether the edits of this diff may be applied. Nothing if nobody answers.
    Optional<Boolean> approve(String diff) throws InterruptedException;

    /// Whether these may be filed as issues. Nothing if nobody answers.
    Optional<Boolean> approveIssues(List<Finding> findings) throws InterruptedException;
  }
}
