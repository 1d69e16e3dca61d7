package dev.lok.engine.step;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.ChangeSet;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.state.AgentOverrides;
import dev.lok.engine.state.RunContext;
import dev.lok.files.PathPatterns;
import dev.lok.workflow.Action;
import dev.lok.workflow.AgentKeys;
import dev.lok.workflow.Step;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/// The limits that `area` and `protect` put on a step's edits. All paths start at the project's
/// root.
///
/// @param areas an edit must lie inside one path of each list
record EditRules(RunContext run, StepAddress at, List<List<String>> areas, List<String> protect) {
  private static final int MOST_NAMED = 10;

  static EditRules of(RunContext run, Step step, StepAddress at) {
    Action.Query query = step.action().asked();
    AgentKeys own = query == null ? AgentKeys.DEFAULT : query.agent();
    AgentOverrides flags = run.options().agents();
    return new EditRules(
        run,
        at,
        Stream.of(own.areas(), flags.areas()).filter(paths -> !paths.isEmpty()).toList(),
        Stream.concat(own.protect().stream(), flags.protect().stream()).distinct().toList());
  }

  /// Returns the edits without those to protected files. Throws if one lies outside the areas.
  ChangeSet allowed(ChangeSet edits) {
    ChangeSet rest = edits.without(isProtected());
    warnOfProtected("", edits.paths().stream().filter(isProtected()).toList());
    requireInsideAreas(rest);
    return rest;
  }

  Predicate<String> isProtected() {
    return PathPatterns.of(protect)::matches;
  }

  /// @param who the start of the warning, such as `claude: `
  void warnOfProtected(String who, List<String> paths) {
    if (!paths.isEmpty()) {
      run.warn(at, who + "left out the changes to protected files: " + named(paths));
    }
  }

  void requireInsideAreas(ChangeSet edits) {
    for (List<String> area : areas) {
      Predicate<String> isInside =
          area.stream().map(EditRules::inside).reduce(_ -> false, Predicate::or);
      List<String> outside = edits.paths().stream().filter(isInside.negate()).toList();
      if (!outside.isEmpty()) {
        throw Diagnostic.error(
                "only "
                    + String.join(", ", area)
                    + " may change, and the edits also change "
                    + named(outside))
            .help("widen the area, or say more in the prompt")
            .failure();
      }
    }
  }

  /// An area is tried as a plain path first, since a name such as `app/[id]` is also a pattern.
  private static Predicate<String> inside(String area) {
    String prefix = Path.of(area).normalize().toString();
    if (prefix.isEmpty()) {
      return _ -> true;
    }
    PathPatterns pattern = PathPatterns.of(List.of("/" + prefix));
    return path -> Path.of(path).startsWith(prefix) || pattern.matches(path);
  }

  /// Lists the first few paths, and counts the rest.
  static String named(List<String> paths) {
    return MessageText.firstOf(paths, MOST_NAMED);
  }
}
