package dev.lok.gather;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/// Something that no backend saw, and why.
public record UnreviewedItem(String file, String reason, Kind kind) {
  /// What the gap means for a review.
  public enum Kind {
    /// It is no source text under review, as an image is not.
    LEFT_OUT,
    /// It should have been reviewed, but lok may not or cannot send it.
    WITHHELD,
    /// It was sent, and no backend answered.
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

  /// Whether it was meant to be seen, so that the review is incomplete without it.
  public boolean failed() {
    return kind != Kind.LEFT_OUT;
  }

  /// One line for each reason, with its first few files.
  public static List<String> summary(List<UnreviewedItem> unreviewedItems, int mostFiles) {
    return unreviewedItems.stream()
        .collect(
            groupingBy(
                UnreviewedItem::reason,
                LinkedHashMap::new,
                Collectors.mapping(UnreviewedItem::file, Collectors.toList())))
        .entrySet()
        .stream()
        .map(
            group ->
                group.getValue().stream().limit(mostFiles).collect(joining(", "))
                    + (group.getValue().size() > mostFiles
                        ? " and " + (group.getValue().size() - mostFiles) + " more"
                        : "")
                    + ": "
                    + group.getKey())
        .toList();
  }

  public Json toJson() {
    return Json.object().with("file", file).with("reason", reason).with("failed", failed());
  }
}
