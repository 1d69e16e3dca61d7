package dev.lok.engine.state;

import dev.lok.backend.call.Access;
import dev.lok.backend.call.Effort;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// The flags that change how every query of a run goes. They are stored with the run.
///
/// @param access replaces that of each step that makes edits, or is null
/// @param protect is added to each step's own patterns, as `directions` is to its directions
/// @param firstWins whether the first attempt to pass wins a race
/// @param areas an edit must lie inside these, as well as inside the step's own
/// @param continues the run whose conversation goes on: an id, empty for the latest, or null for
///   none
public record AgentOverrides(
    @Nullable Access access,
    List<String> protect,
    boolean firstWins,
    @Nullable Effort effort,
    List<String> directions,
    List<String> areas,
    boolean waitsForQuota,
    @Nullable String continues) {
  public static final AgentOverrides NONE = fromJson(Json.NULL);

  public static AgentOverrides fromJson(Json json) {
    return new AgentOverrides(
        constant(Access.class, json.get("access")),
        json.get("protect").texts(),
        json.get("first").isTrue(),
        constant(Effort.class, json.get("effort")),
        json.get("directions").texts(),
        json.get("areas").texts(),
        json.get("wait_for_quota").isTrue(),
        json.get("continues").isNull() ? null : json.get("continues").string());
  }

  public Json toJson() {
    return Json.object()
        .with("access", access == null ? null : MessageText.keyword(access))
        .with("protect", Json.strings(protect))
        .with("first", firstWins)
        .with("effort", effort == null ? null : MessageText.keyword(effort))
        .with("directions", Json.strings(directions))
        .with("areas", Json.strings(areas))
        .with("wait_for_quota", waitsForQuota)
        .with("continues", continues);
  }

  /// Whether no flag is set. It compares text, because a record's `equals` is slow at first use.
  public boolean isEmpty() {
    return toJson().display().equals(NONE.toJson().display());
  }

  /// Returns these flags, with whatever they leave out taken from `other`.
  public AgentOverrides over(AgentOverrides other) {
    return new AgentOverrides(
        access != null ? access : other.access,
        protect.isEmpty() ? other.protect : protect,
        firstWins || other.firstWins,
        effort != null ? effort : other.effort,
        directions.isEmpty() ? other.directions : directions,
        areas.isEmpty() ? other.areas : areas,
        waitsForQuota || other.waitsForQuota,
        continues != null ? continues : other.continues);
  }

  public AgentOverrides continuing(@Nullable String run) {
    return new AgentOverrides(
        access, protect, firstWins, effort, directions, areas, waitsForQuota, run);
  }

  private static <E extends Enum<E>> @Nullable E constant(Class<E> type, Json word) {
    return word.isNull() ? null : Enum.valueOf(type, word.string().toUpperCase(Locale.ROOT));
  }
}
