package dev.lok.workflow;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.Span;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/// Sorts steps so that each comes after its dependencies. The sort does not recurse, so a long
/// chain of steps cannot overflow the stack.
final class StepOrder {
  private StepOrder() {}

  /// Returns the sorted names, without the steps that wait on a cycle. Each cycle is reported.
  ///
  /// @param steps the steps in file order, which is kept where the dependencies allow it
  static List<String> sort(Map<String, StepReader> steps, Diagnostics problems) {
    var sorted = new LinkedHashSet<String>();
    var stuck = new HashSet<String>();
    for (String start : steps.keySet()) {
      var trail = new LinkedHashMap<String, Iterator<String>>();
      String next = start;
      do {
        if (trail.containsKey(next)) {
          String first = next;
          problems.add(
              cycle(
                  trail.keySet().stream().dropWhile(name -> !name.equals(first)).toList(), steps));
          stuck.addAll(trail.keySet());
          break;
        }
        if (!sorted.contains(next) && !stuck.contains(next)) {
          trail.put(next, requireNonNull(steps.get(next)).needs().iterator());
        }
        while (!trail.isEmpty() && !trail.lastEntry().getValue().hasNext()) {
          sorted.add(trail.pollLastEntry().getKey());
        }
        next = trail.isEmpty() ? start : trail.lastEntry().getValue().next();
      } while (!trail.isEmpty());
    }
    return List.copyOf(sorted);
  }

  private static Diagnostic cycle(List<String> names, Map<String, StepReader> steps) {
    String first = names.getFirst();
    Span span = requireNonNull(steps.get(first)).nameSpan();
    if (names.size() == 1) {
      return Diagnostic.error("step `" + first + "` needs itself")
          .at(span)
          .help("in a step with `until`, the last iteration's output is `previous`");
    }
    String round =
        names.stream().limit(20).collect(joining(" → "))
            + (names.size() > 20 ? " → … → " : " → ")
            + first;
    return Diagnostic.error("these steps wait for each other in a cycle: " + round)
        .at(span)
        .help(
            "remove one dependency; a step waits for the steps in its `depends_on` and those that it mentions");
  }
}
