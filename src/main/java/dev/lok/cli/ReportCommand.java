package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.SafeWrites;
import dev.lok.journal.HtmlReport;
import dev.lok.journal.MarkdownReport;
import dev.lok.journal.Transcript;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write a run as Markdown, or as one HTML page.")
final class ReportCommand implements Subcommand {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description = "A run's id, or its start. By default this project's latest.")
  private @Nullable String id;

  @Option(
      names = "--html",
      order = 1,
      description = "With the graph, a timeline, and the answers side by side.")
  private boolean html;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 2,
      description = "Write it here, and not to stdout.")
  private @Nullable String output;

  @Override
  public ExitCode run(Invocation invocation) {
    Transcript transcript = invocation.transcript(id);
    String text = html ? HtmlReport.of(transcript) : MarkdownReport.of(transcript);
    Json.Obj json =
        Json.object().with("run", transcript.run().id()).with("format", html ? "html" : "markdown");
    if (output == null) {
      return invocation.show(json.with("report", text), List.of(Line.of(text)));
    }
    Path file = invocation.environment().resolve(output);
    SafeWrites.replace(file, text + "\n");
    return invocation.show(
        json.with("file", file.toString()),
        List.of(Line.of("Wrote " + invocation.environment().display(file) + ".")));
  }
}
