package dev.lok.material;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/// Something that no backend saw, and why.
///
/// @param failed whether it was meant to be seen
public record Gap(String file, String reason, boolean failed) {
  static Gap leftOut(String file, String reason) {
    return new Gap(file, reason, false);
  }

  /// One line for each reason, with its first few files.
  public static List<String> summary(List<Gap> gaps, int mostFiles) {
    return gaps.stream()
        .collect(
            groupingBy(
                Gap::reason,
                LinkedHashMap::new,
                Collectors.mapping(Gap::file, Collectors.toList())))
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
    return Json.object().with("file", file).with("reason", reason).with("failed", failed);
  }
}
