package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.SafeWrites;
import dev.lok.forge.Forge;
import dev.lok.forge.Post;
import dev.lok.forge.Ticket;
import dev.lok.journal.HtmlReport;
import dev.lok.journal.MarkdownReport;
import dev.lok.journal.Transcript;
import dev.lok.json.Json;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "report", description = "Write a run as Markdown, or as one HTML page.")
final class ReportCommand implements Subcommand {
  @Mixin private final RunWord run = new RunWord();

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

  @Option(
      names = "--pr",
      paramLabel = "PR",
      order = 3,
      description = "Post it on this pull request, or update lok's earlier report there.")
  private @Nullable String pr;

  @Mixin private final ForgeFlag forge = new ForgeFlag();

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    if (pr != null && (html || output != null)) {
      throw Diagnostic.error("--pr posts Markdown, and goes with neither --html nor --output")
          .help("keep one")
          .refusal();
    }
    Transcript transcript = run.transcript(invocation);
    String text = html ? HtmlReport.of(transcript) : MarkdownReport.of(transcript);
    Json.Obj json =
        Json.object().with("run", transcript.run().id()).with("format", html ? "html" : "markdown");
    if (pr != null) {
      Ticket ticket = Ticket.parse(Ticket.Kind.PR, pr);
      String done =
          Forge.of(ticket, forge.brand(), invocation.git())
              .comment(
                  ticket,
                  new Post("report", invocation.workspace().backends().secrets().redact(text)));
      return invocation.show(json.with("posted", done), List.of(Line.of(done)));
    }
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
