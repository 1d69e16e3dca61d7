package dev.lok.engine.step;

import dev.lok.arf.Reasoning;
import dev.lok.arf.RecordStore;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.ChangeSet;
import dev.lok.engine.event.StepAddress;
import dev.lok.engine.state.RunContext;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.markdown.Fences;
import dev.lok.plan.Plan;
import dev.lok.process.Environment;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Writes a reasoning record for a step's edits, if the project keeps such records.
record EditRecordWriter(RunContext run, StepAddress at, Path root) {
  private static final Pattern START_OF_EDITS =
      Pattern.compile("(?m)\\{|<<<<<|^(--- |diff --git |\\*\\*\\* Begin Patch)");

  /// Writes the record, unless the edits change only the plan's own files.
  void record(ChangeSet edits, String answer) throws InterruptedException {
    Environment environment = run.workspace().environment();
    Optional<RecordStore> records = RecordStore.mounted(environment, run.workspace().processes());
    Path plan = Folders.resolved(new Plan(environment).folder());
    if (records.isEmpty()
        || edits.paths().stream().allMatch(path -> root.resolve(path).startsWith(plan))) {
      return;
    }
    try {
      var _ =
          records
              .get()
              .add(
                  reasoning(
                      String.join(", ", edits.paths()), run.redactor().secrets().redact(answer)),
                  "HEAD");
    } catch (DiagnosticException e) {
      run.warn(at, "no reasoning record was written: " + e.firstError().message());
    }
  }

  private Reasoning reasoning(String files, String answer) {
    Json said = JsonFinder.object(answer).map(JsonFinder.Found::value).orElse(Json.NULL);
    String what = said.get("what").string();
    int firstFence =
        Fences.blocks(answer).stream().map(Fences.Block::start).findFirst().orElse(answer.length());
    String beforeEdits = START_OF_EDITS.split(answer.substring(0, firstFence), 2)[0];
    String why =
        Stream.of(said.get("why").string(), MessageText.glimpse(beforeEdits, 400))
            .filter(text -> text.contains(" "))
            .findFirst()
            .orElse("Step `" + at.label() + "` asked for it");
    return new Reasoning(
        what.isBlank() ? "Edit " + files : what,
        why,
        "Changed " + files,
        "lok runs undo " + run.id(),
        "lok",
        "",
        "");
  }
}
