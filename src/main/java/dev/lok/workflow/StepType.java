package dev.lok.workflow;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.toml.Key;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/// The types of step. [StepKey] says which keys each type may have.
enum StepType {
  QUERY,
  SHELL,
  APPLY,
  STORE,
  INPUT,
  WORKFLOW,
  GATHER,
  POST;

  /// The keys that a step of this type may have: its own first, then those of any step.
  List<StepKey<?>> keys() {
    return StepKey.all().stream()
        .filter(key -> key.stepTypes().contains(this))
        .sorted(Comparator.comparing(StepKey::fitsAnyStep))
        .toList();
  }

  /// The type that the step names or that its keys imply. Keys that do not fit it are reported.
  static Optional<StepType> of(TableReader step, Diagnostics problems) {
    Optional<StepType> type = step.has(StepKey.TYPE) ? step.find(StepKey.TYPE) : implied(step);
    boolean allKnown = true;
    for (Node.Entry entry : step.entries()) {
      String name = entry.key();
      StepKey<?> key = StepKey.named(name).orElse(null);
      if (key == null) {
        allKnown = false;
        problems.add(
            Diagnostic.error("unknown key `" + name + "`")
                .at(entry.keySpan())
                .help(helpForUnknown(name, type)));
      } else if (type.isPresent() && !key.stepTypes().contains(type.get())) {
        problems.add(type.get().wrongTypeError(name, key).at(entry.keySpan()));
      } else if (!name.equals(step.nameOf(key))) {
        problems.add(
            Diagnostic.error(
                    "a step cannot have both `" + step.nameOf(key) + "` and `" + name + "`")
                .at(entry.keySpan())
                .help(key.equals(StepKey.IF) ? "join the two with `and`" : "keep one"));
      }
    }
    if (type.isEmpty() && allKnown && !step.has(StepKey.TYPE)) {
      problems.add(
          Diagnostic.error("this step has nothing to do")
              .at(step.spanOf(StepKey.NAME))
              .help("give it `prompt`, `shell` or `workflow`"));
    }
    return type;
  }

  private Diagnostic wrongTypeError(String name, StepKey<?> key) {
    List<String> owners = key.stepTypes().stream().sorted().map(MessageText::keyword).toList();
    return Diagnostic.error(
            "a step of type " + MessageText.keyword(this) + " cannot have `" + name + "`")
        .help(
            "it belongs to "
                + String.join(" and ", owners)
                + " steps; remove it, or give it a step of its own");
  }

  private static String helpForUnknown(String name, Optional<StepType> type) {
    if (name.equals("output") || name.equals("extends")) {
      return "`" + name + "` belongs to the workflow: move it above the first [[steps]]";
    }
    if (name.equals("condition")) {
      return "did you mean `when`?";
    }
    List<String> allowed = Key.namesOf(type.map(StepType::keys).orElseGet(StepKey::all));
    if (Key.namesOf(ValidationReader.KEYS).contains(name)
        && allowed.contains(StepKey.VALIDATE.name())
        && TypoSuggester.suggestion(name, allowed).isEmpty()) {
      return "`" + name + "` belongs to the step's `validate` table: write `validate." + name + "`";
    }
    return TypoSuggester.help(name, allowed);
  }

  private static Optional<StepType> implied(TableReader step) {
    if (step.has(StepKey.SHELL) || step.has(StepKey.RUN)) {
      return Optional.of(SHELL);
    }
    if (step.has(StepKey.WORKFLOW)) {
      return Optional.of(WORKFLOW);
    }
    return step.has(StepKey.PROMPT) ? Optional.of(QUERY) : Optional.empty();
  }
}
