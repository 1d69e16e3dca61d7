package dev.lok.web.changes;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/// What a change would do, as it was shown to the user.
///
/// @param items the skills, in the order in which their commands run
/// @param choices the sources from which the user still has to choose
/// @param policy the settings that decide what may be added
record Preview(
    ChangeRequest change,
    List<PreviewItem> items,
    List<Json> choices,
    List<Diagnostic> warnings,
    List<String> notes,
    Json policy,
    AtomicReference<State> state) {
  enum State {
    OPEN,
    /// It has been applied, or is being applied.
    USED,
    /// Something changed between the preview and its application.
    STALE
  }

  /// One command, with the items that it reaches.
  record Step(Batch batch, boolean acceptRisk, List<PreviewItem> items) {
    List<String> names() {
      return items.stream().map(PreviewItem::name).distinct().toList();
    }
  }

  /// Returns the commands to run. A risky item is left out unless its index is among `accepted`,
  /// and so is whatever can only change together with it.
  List<Step> steps(Set<Integer> accepted) {
    var units = new LinkedHashMap<Batch, Map<String, List<Integer>>>();
    for (int index = 0; index < items.size(); index++) {
      PreviewItem item = items.get(index);
      units
          .computeIfAbsent(item.batch(), _ -> new LinkedHashMap<>())
          .computeIfAbsent(item.name(), _ -> new ArrayList<>())
          .add(index);
    }
    var steps = new ArrayList<Step>();
    units.forEach(
        (batch, byName) -> {
          var plain = new Step(batch, false, new ArrayList<>());
          var risky = new Step(batch, true, new ArrayList<>());
          for (List<Integer> unit : byName.values()) {
            List<PreviewItem> together = unit.stream().map(items::get).toList();
            List<Integer> risks = unit.stream().filter(this::isRisky).toList();
            if (together.stream().anyMatch(PreviewItem::changes) && accepted.containsAll(risks)) {
              (risks.isEmpty() ? plain : risky).items.addAll(together);
            }
          }
          steps.addAll(List.of(plain, risky));
        });
    return steps.stream().filter(step -> !step.items.isEmpty()).toList();
  }

  boolean isRisky(int index) {
    return items.get(index).status() == PreviewItem.Status.RISKY;
  }

  /// Returns the words after `lok` that run a step in a terminal.
  List<String> words(Step step) {
    var flags = new ArrayList<String>();
    if (change.global()) {
      flags.add("--global");
    }
    if (step.acceptRisk) {
      flags.add("--accept-risk");
    }
    var words = new ArrayList<>(List.of("skill"));
    words.addAll(step.batch.words(step.names(), flags));
    return words;
  }
}
