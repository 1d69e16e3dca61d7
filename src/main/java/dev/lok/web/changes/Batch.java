package dev.lok.web.changes;

import dev.lok.git.RemoteUrl;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.AddOperation;
import dev.lok.skill.ops.ChangeReview;
import dev.lok.skill.ops.LinkOperation;
import dev.lok.skill.ops.RemoveOperation;
import dev.lok.skill.ops.UpdateOperation;
import dev.lok.skill.store.LockEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// One `lok skill` command, which can be run for any of its names. Each kind keeps the operation
/// beside the words that run it in a terminal, so that the two agree.
sealed interface Batch {
  /// The name of all that a source offers when nothing is chosen from it.
  String WHOLE_SOURCE = "";

  /// The settings of one run of an operation.
  record Run(
      SkillLibrary library,
      LibraryOpener opener,
      boolean acceptRisk,
      boolean dryRun,
      ChangeReview review) {}

  /// Returns the names that were asked for.
  List<String> names();

  List<OperationResult> run(List<String> names, Run run) throws InterruptedException;

  /// Returns the words after `lok skill`, given the flags that all kinds share.
  List<String> words(List<String> names, List<String> flags);

  /// Returns the name by which the command would make this change.
  default String nameOf(ChangeReview.Planned change) {
    return change.entry().name();
  }

  /// Adds from one source.
  ///
  /// @param picks the word for `--skill` of each chosen skill, by its path in the source
  record Add(String source, Map<String, String> picks) implements Batch {
    @Override
    public List<String> names() {
      return picks.isEmpty() ? List.of(WHOLE_SOURCE) : List.copyOf(picks.values());
    }

    @Override
    public List<OperationResult> run(List<String> names, Run run) throws InterruptedException {
      LinkOptions options = LinkOptions.DETECTED.forAdding(false);
      return new AddOperation(run.library, options, run.acceptRisk, run.dryRun, run.review)
          .add(
              () -> run.opener.resolver(run.library).listings(source),
              new EntrySelector(chosen(names), false, null, _ -> Optional.empty()))
          .results();
    }

    @Override
    public List<String> words(List<String> names, List<String> flags) {
      return line(
          "add",
          List.of(shownSource()),
          chosen(names).stream().flatMap(name -> Stream.of("--skill", name)).toList(),
          flags);
    }

    @Override
    public String nameOf(ChangeReview.Planned change) {
      return change.origin() == null
          ? WHOLE_SOURCE
          : picks.getOrDefault(change.origin().path(), WHOLE_SOURCE);
    }

    String shownSource() {
      return RemoteUrl.parse(source).map(RemoteUrl::withoutCredentials).orElse(source);
    }

    private List<String> chosen(List<String> names) {
      return picks.isEmpty() ? List.of() : names;
    }
  }

  record Update(List<String> names, boolean force) implements Batch {
    @Override
    public List<OperationResult> run(List<String> names, Run run) throws InterruptedException {
      return new UpdateOperation(run.library, force, run.acceptRisk, run.dryRun, run.review)
          .update(names);
    }

    @Override
    public List<String> words(List<String> names, List<String> flags) {
      return line("update", names, force ? List.of("--force") : List.of(), flags);
    }
  }

  record Remove(List<String> names) implements Batch {
    @Override
    public List<OperationResult> run(List<String> names, Run run) {
      return new RemoveOperation(run.library, run.dryRun, run.review)
          .remove(LockEntry.Kind.SKILL, names);
    }

    @Override
    public List<String> words(List<String> names, List<String> flags) {
      return line("remove", names, List.of(), flags);
    }

    /// A name that a skill shares means the skill, so a subagent goes by its file's name.
    @Override
    public String nameOf(ChangeReview.Planned change) {
      return change.entry().kind() == LockEntry.Kind.SKILL
          ? change.entry().name()
          : change.entry().folder();
    }
  }

  /// Gives skills to agents, or takes them away.
  ///
  /// @param sharing the agents that are affected only because they share a folder
  record Switch(List<String> names, boolean on, List<String> agents, Set<String> sharing)
      implements Batch {
    @Override
    public List<OperationResult> run(List<String> names, Run run) {
      return on
          ? new LinkOperation(run.library, run.dryRun, run.review)
              .link(names, new LinkOptions(agents, true, false, false))
          : new RemoveOperation(run.library, run.dryRun, run.review).removeFrom(agents, names);
    }

    @Override
    public List<String> words(List<String> names, List<String> flags) {
      return line(
          on ? "link" : "remove", names, List.of("--agent", String.join(",", agents)), flags);
    }
  }

  /// An argument that starts like a flag has to follow `--`.
  private static List<String> line(
      String command, List<String> arguments, List<String> own, List<String> shared) {
    var words = new ArrayList<>(List.of(command));
    words.addAll(own);
    words.addAll(shared);
    if (arguments.stream().anyMatch(argument -> argument.startsWith("-"))) {
      words.add("--");
      words.addAll(arguments);
    } else {
      words.addAll(1, arguments);
    }
    return words;
  }
}
