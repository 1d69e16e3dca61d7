package dev.lok.gather;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/// A file or log that no backend reviewed, and the reason.
public record UnreviewedItem(String file, String reason, Kind kind) {
  /// What the omission means for a review.
  public enum Kind {
    /// The item is not source text under review. An image is an example.
    LEFT_OUT,
    /// The item is left out only for a name that the change itself gave it. It may be source text,
    /// so a summary always names it.
    NEWLY_NAMED,
    /// The item should have been reviewed, but lok must not or cannot send it.
    WITHHELD,
    /// The item was sent, but no backend answered.
    UNANSWERED
  }

  public UnreviewedItem(String file, String reason, boolean isUnanswered) {
    this(file, reason, isUnanswered ? Kind.UNANSWERED : Kind.LEFT_OUT);
  }

  static UnreviewedItem leftOut(String file, String reason) {
    return new UnreviewedItem(file, reason, Kind.LEFT_OUT);
  }

  static UnreviewedItem withheld(String file, String reason) {
    return new UnreviewedItem(file, reason, Kind.WITHHELD);
  }

  /// Whether the item should have been reviewed, so that the review is incomplete.
  public boolean failed() {
    return kind == Kind.WITHHELD || kind == Kind.UNANSWERED;
  }

  /// Returns one line for each reason, with its first few files.
  public static List<String> summary(List<UnreviewedItem> unreviewedItems, int mostFiles) {
    return unreviewedItems.stream()
        .collect(groupingBy(UnreviewedItem::reason, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            group ->
                line(group, group.getFirst().kind == Kind.NEWLY_NAMED ? group.size() : mostFiles))
        .toList();
  }

  private static String line(List<UnreviewedItem> group, int mostFiles) {
    return MessageText.firstOf(group.stream().map(UnreviewedItem::file).toList(), mostFiles)
        + ": "
        + group.getFirst().reason;
  }

  public Json toJson() {
    return Json.object().with("file", file).with("reason", reason).with("failed", failed());
  }
}
