package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.ForgeFlag;
import dev.lok.cli.shared.RunIdArgument;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.eval.score.ScoreTable;
import dev.lok.files.SafeWrites;
import dev.lok.forge.CommentBody;
import dev.lok.forge.Forge;
import dev.lok.forge.IssueRef;
import dev.lok.journal.MarkdownReport;
import dev.lok.journal.RecordedRun;
import dev.lok.journal.html.HtmlReport;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Write a report of a run, as Markdown or as one HTML page.")
@Example("lok report --html -o run.html")
public final class ReportCommand implements Subcommand {
  @Mixin private final RunIdArgument run = new RunIdArgument();

  @Option(
      names = "--html",
      order = 1,
      description =
          "Write an HTML page with the step graph, a timeline and the answers side by side.")
  private boolean html;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 2,
      description = "Write the report to this file instead of stdout.")
  private @Nullable String output;

  @Option(
      names = "--pr",
      paramLabel = "PR",
      order = 3,
      description = "Post the report on this pull request, or update lok's earlier report there.")
  private @Nullable String pr;

  @Mixin private final ForgeFlag forge = new ForgeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    if (pr != null && (html || output != null)) {
      throw Diagnostic.error("--pr posts Markdown, so it cannot be used with --html or --output")
          .help("keep one of them")
          .usageError();
    }
    RecordedRun recorded = run.recordedRun(context);
    Optional<ScoreTable> scores =
        ScoreTable.of(
            recorded.run(), context.environment().directories(), context.console()::report);
    String text =
        html
            ? HtmlReport.of(recorded, scores.map(ScoreTable::toChart).orElse(Json.NULL))
            : MarkdownReport.of(recorded, scores.map(ScoreTable::toMarkdown).orElse(""));
    Json.Obj json =
        Json.object().with("run", recorded.run().id()).with("format", html ? "html" : "markdown");
    if (pr != null) {
      IssueRef issue = IssueRef.parse(IssueRef.Kind.PR, pr);
      String done =
          Forge.of(issue, forge.brand(), context.git())
              .comment(
                  issue,
                  new CommentBody("report", context.workspace().backends().secrets().redact(text)));
      return context.show(json.with("posted", done), List.of(Line.of(done)));
    }
    if (output == null) {
      return context.show(json.with("report", text), List.of(Line.of(text)));
    }
    Path file = context.environment().resolve(output);
    SafeWrites.replace(file, text + "\n");
    return context.show(
        json.with("file", file.toString()),
        List.of(Line.of("Wrote " + context.environment().display(file) + ".")));
  }
}
