package dev.lok.cli.workflow;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.WorkflowDescriber;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.engine.PlannedStep;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.project.Workspace;
import dev.lok.workflow.Workflow;
import dev.lok.workflow.WorkflowSource;
import java.util.ArrayList;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Draw a workflow's steps as a graph.")
@Example("lok workflow show debate --format mermaid")
final class WorkflowShowCommand implements Subcommand {
  /// The values of `--format`.
  private enum Format {
    TEXT,
    MERMAID,
    DOT
  }

  @Parameters(paramLabel = "WORKFLOW", description = "A workflow's name or file.")
  private String name = "";

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 1,
      description = "The format of the graph: text (the default), mermaid or dot.")
  private String format = "text";

  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    WorkflowSource source = workspace.catalog().find(name);
    Workflow workflow = PreparedWorkflow.validate(workspace, source, _ -> {});
    var drawing = new GraphDrawing(PlannedStep.of(workflow, workspace));
    var lines = new ArrayList<Line>();
    switch (TypoSuggester.choice("--format", format, Format.class)) {
      case MERMAID -> lines.add(Line.of(drawing.mermaid()));
      case DOT -> lines.add(Line.of(drawing.dot()));
      case TEXT -> {
        lines.add(
            Line.of(Style.BOLD, workflow.name())
                .add(Style.DIM, "  " + source.place(workspace.environment())));
        workflow.description().lines().map(Line::of).forEach(lines::add);
        lines.add(Line.EMPTY);
        lines.addAll(drawing.forTerminal());
      }
    }
    return context.show(WorkflowDescriber.toJson(workflow, workspace), lines);
  }
}
