package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.engine.event.RunResult;
import dev.lok.engine.event.Status;
import dev.lok.files.SafeWrites;
import dev.lok.process.Environment;
import dev.lok.review.Review;
import dev.lok.workflow.Workflow;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Writes a run's result to the file that its request names.
record OutputSaver(RunService service, RunListener listener, Environment environment) {
  /// Returns the problems instead of throwing, so that the caller can still show the result.
  List<Diagnostic> save(RunResult result, Workflow workflow, RunRequest request) {
    Path file = request.output();
    Review review = request.review().showsFindings(workflow) ? result.review() : null;
    // An incomplete review is saved too. Otherwise an earlier, clean file would pass for this one.
    if (file == null || (result.status() != Status.OK && review == null)) {
      return List.of();
    }
    String text = review == null ? result.output() : render(review, request.review().format());
    var problems = new Diagnostics();
    problems.attempt(
        () -> {
          write(file, text);
          return file;
        });
    return problems.list();
  }

  private String render(Review review, ReviewGate.@Nullable Format format) {
    return (format == null ? ReviewGate.Format.MARKDOWN : format)
        .document(review)
        .map(lines -> String.join("\n", lines))
        .orElseGet(() -> service.reviewAsText().apply(review));
  }

  private void write(Path file, String text) {
    SafeWrites.replace(file, text.isEmpty() || text.endsWith("\n") ? text : text + "\n");
    listener.outputSaved(environment.display(file));
    if (text.isEmpty()) {
      service
          .warnings()
          .accept(
              Diagnostic.warning("the run's output is empty, and so is that file")
                  .help("it is the last step's, unless the workflow sets `output`"));
    }
  }
}
