package dev.lok.web.runs;

import dev.lok.files.TextChunks;
import dev.lok.journal.StepEntry;
import dev.lok.journal.html.RunSections;
import dev.lok.journal.html.TextBlock;
import dev.lok.json.Json;
import dev.lok.web.page.Address;
import java.util.List;

/// Loads a step with some of its work, for the template `runs/step.html`.
///
/// @param mostCharacters how much of each text is shown
record StepCards(OpenedRun opened, RunActivity activity, int mostCharacters) {
  Address addressOf(String step) {
    return opened.address("step").with("name", step);
  }

  /// @param outline the step without its texts
  /// @param work the numbers of the work records to show
  Json.Obj of(StepEntry outline, List<Long> work) {
    String name = outline.address();
    StepEntry step =
        opened.reader().step(name, TextChunks.SIZE).orElse(outline).lasting(outline.duration());
    Address text = opened.address("text");
    Json.Obj card =
        RunSections.step(
            step,
            opened.reader().work(work, 0),
            new TextBlock(mostCharacters, text.with("step", name).text()),
            number -> new TextBlock(mostCharacters, text.with("work", "" + number).text()));
    String progress = activity.progressOf(name);
    return card.with("activity", activity.of(name))
        .with(
            "label",
            step.status().equals("running") && !progress.isEmpty()
                ? "running, " + progress
                : card.get("label").string());
  }
}
