package dev.lok.run;

import dev.lok.config.Budget;
import dev.lok.engine.state.AgentOverrides;
import dev.lok.json.Json;
import dev.lok.run.branch.BranchRequest;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Says who asks for a run and how it should go. A [RunTarget] says what to run.
///
/// The journal stores the request as the run's `settings`, so that a resume continues in the same
/// way. It never stores `requester`, `trustsProject` or `answers`: whoever resumes a run has only
/// their own permissions. The engine stores the budget separately.
///
/// @param trustsProject whether to follow the project's settings without asking, as `--trust` does
/// @param budget limits that override those of the config
/// @param answers the answers to input steps, by step
/// @param output the file that receives the result, or null for none
/// @param noCache whether to ask the backends even if the cache has an answer
/// @param wave the wave whose turn the run is, or null
public record RunRequest(
    Requester requester,
    boolean trustsProject,
    WorkspaceOptions workspace,
    Budget budget,
    Map<String, String> answers,
    @Nullable Path output,
    boolean noCache,
    ReviewGate review,
    EditSettings edits,
    AgentOverrides agents,
    @Nullable String wave) {
  public RunRequest {
    // The order is kept, since the first wrong answer is the one that is reported.
    answers = Collections.unmodifiableMap(new LinkedHashMap<>(answers));
  }

  /// Returns a request that leaves everything at its default.
  public static RunRequest by(Requester requester) {
    return fromSettings(Json.NULL, requester);
  }

  /// Reads the `settings` that [#toSettings] wrote, in this release or an earlier one.
  public static RunRequest fromSettings(Json settings, Requester requester) {
    return new RunRequest(
        requester,
        false,
        WorkspaceOptions.fromSettings(settings),
        new Budget(null, null, null),
        Map.of(),
        SettingsJson.path(settings, "output"),
        settings.get("no_cache").isTrue(),
        ReviewGate.fromJson(settings.get("review")),
        EditSettings.fromSettings(settings),
        AgentOverrides.fromJson(settings.get("agents")),
        SettingsJson.text(settings, "wave"));
  }

  /// Returns what the journal stores. Stored runs depend on these keys, so do not rename them.
  public Json.Obj toSettings() {
    return workspace
        .toSettings()
        .with("output", Objects.toString(output, null))
        .with("no_cache", noCache)
        .with("review", review.toJson())
        .withAll(agents.isEmpty() ? Json.object() : Json.object().with("agents", agents.toJson()))
        .withAll(wave == null ? Json.object() : Json.object().with("wave", wave))
        .withAll(edits.toSettings());
  }

  public RunRequest withTrust(boolean trusts) {
    return new RunRequest(
        requester, trusts, workspace, budget, answers, output, noCache, review, edits, agents,
        wave);
  }

  public RunRequest withWorkspace(WorkspaceOptions options) {
    return new RunRequest(
        requester,
        trustsProject,
        options,
        budget,
        answers,
        output,
        noCache,
        review,
        edits,
        agents,
        wave);
  }

  public RunRequest withAgents(AgentOverrides overrides) {
    return new RunRequest(
        requester,
        trustsProject,
        workspace,
        budget,
        answers,
        output,
        noCache,
        review,
        edits,
        overrides,
        wave);
  }

  /// Sends the run's changes to a branch, and leaves the user's files alone.
  public RunRequest onBranch(BranchRequest branch) {
    return withEdits(edits.onBranch(branch));
  }

  RunRequest withEdits(EditSettings settings) {
    return new RunRequest(
        requester,
        trustsProject,
        workspace,
        budget,
        answers,
        output,
        noCache,
        review,
        settings,
        agents,
        wave);
  }

  /// Returns the request for a resume: whatever this one leaves out comes from the stored settings.
  RunRequest over(Json settings) {
    RunRequest earlier = fromSettings(settings, requester);
    return new RunRequest(
        requester,
        trustsProject,
        workspace.over(earlier.workspace),
        budget,
        answers,
        output != null ? output : earlier.output,
        noCache || earlier.noCache,
        review.over(earlier.review),
        edits.over(earlier.edits),
        agents.over(earlier.agents),
        wave != null ? wave : earlier.wave);
  }
}
