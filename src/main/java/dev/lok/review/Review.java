package dev.lok.review;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.lok.diagnostic.MessageText;
import dev.lok.gather.UnreviewedItem;
import dev.lok.json.Json;
import dev.lok.json.JsonSchema;
import dev.lok.toml.TomlText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/// What a review found, and what it did not see.
///
/// @param parts how many parts at least one backend reviewed
/// @param known how many findings the baseline hides
public record Review(
    List<Finding> findings, List<UnreviewedItem> unreviewedItems, int parts, int known) {
  private static final Pattern ID = Pattern.compile("\\b[0-9a-f]{16}\\b");

  /// Several steps of one workflow often review, and checking a schema takes time.
  private static final class Schemas {
    static final JsonSchema FINDINGS =
        JsonSchema.of(TomlText.data("review/schemas.toml").get("findings"));
  }

  /// The form of an answer. It asks for little, so that no finding is lost to a slip.
  public static JsonSchema schema() {
    return Schemas.FINDINGS;
  }

  public static JsonSchema challengeSchema() {
    return JsonSchema.of(TomlText.data("review/schemas.toml").get("challenge"));
  }

  /// One review of several, merged and ranked.
  public static Review of(List<Review> reviews) {
    return new Review(
        FindingMerger.of(reviews.stream().flatMap(each -> each.findings.stream()).toList()),
        reviews.stream().flatMap(each -> each.unreviewedItems.stream()).distinct().toList(),
        reviews.stream().mapToInt(Review::parts).sum(),
        reviews.stream().mapToInt(Review::known).sum());
  }

  /// The ids in an earlier review, in whichever format it was written.
  public static Set<String> idsIn(String baseline) {
    return ID.matcher(baseline).results().map(MatchResult::group).collect(toSet());
  }

  /// With these findings in the place of its own, in the order of their rank.
  public Review with(List<Finding> marked) {
    return new Review(FindingMerger.sorted(marked), unreviewedItems, parts, known);
  }

  public Review without(Set<String> ids) {
    List<Finding> fresh = findings.stream().filter(finding -> !ids.contains(finding.id())).toList();
    return new Review(fresh, unreviewedItems, parts, known + findings.size() - fresh.size());
  }

  public boolean isComplete() {
    return unreviewedItems.stream().noneMatch(UnreviewedItem::failed);
  }

  /// How many grounded findings are this grave or graver, or of unknown severity.
  public long atLeast(Severity least) {
    return findings.stream()
        .filter(each -> each.place().isGrounded())
        .map(Finding::claim)
        .filter(claim -> !claim.isRated() || claim.severity().compareTo(least) <= 0)
        .count();
  }

  /// It says "no findings" only where a model has looked at all that it was meant to.
  public String headline() {
    return (outcome()
            + (known > 0 ? " The baseline hides " + known + "." : "")
            + (isComplete() ? "" : " The review is incomplete."))
        .strip();
  }

  public Json.Obj addedTo(Json.Obj json) {
    return json.with("findings", Json.array(findings, Finding::toJson))
        .with("unreviewed", Json.array(unreviewedItems, UnreviewedItem::toJson))
        .with("known_findings", known);
  }

  private String outcome() {
    if (!findings.isEmpty()) {
      return MessageText.count(findings.size(), "finding") + ": " + counts() + ".";
    }
    if (!isComplete()) {
      return "";
    }
    if (parts == 0) {
      return "There is nothing to review.";
    }
    return known > 0 ? "No new findings." : "No findings.";
  }

  /// `1 critical, 2 not grounded`
  private String counts() {
    var counts = new LinkedHashMap<String, Integer>();
    for (Finding each : findings) {
      String kind =
          each.place().isGrounded() ? MessageText.keyword(each.claim().severity()) : "not grounded";
      counts.merge(kind, 1, Integer::sum);
    }
    return counts.entrySet().stream()
        .map(each -> each.getValue() + " " + each.getKey())
        .collect(joining(", "));
  }
}
