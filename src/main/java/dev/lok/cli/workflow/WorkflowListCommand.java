package dev.lok.cli.workflow;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import dev.lok.workflow.Loader;
import dev.lok.workflow.Workflow;
import dev.lok.workflow.WorkflowSource;
import java.util.ArrayList;
import picocli.CommandLine.Command;

@Command(name = "list", description = "List the workflows that you can run by name.")
@Example("lok workflow list --json")
final class WorkflowListCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    var json = new ArrayList<Json>();
    var columns = new Columns();
    for (WorkflowSource source : workspace.catalog().all()) {
      var problems = new Diagnostics();
      String description =
          new Loader(workspace.catalog(), workspace.environment(), problems)
              .load(source)
              .map(Workflow::description)
              .orElse("");
      json.add(
          Json.object()
              .with("name", source.name())
              .with("origin", source.origin().label())
              .with("file", source.file() == null ? null : source.file().toString())
              .with("description", description)
              .with("valid", !problems.hasErrors()));
      columns.row(
          Line.of(Style.BOLD, source.name()),
          Line.of(Style.DIM, source.origin().label()),
          problems.hasErrors()
              ? Line.of(Style.BAD, "has errors; see `lok validate " + source.name() + "`")
              : Line.of(MessageText.glimpse(description, 100)));
    }
    return context.show(Json.object().with("workflows", new Json.Arr(json)), columns.lines());
  }
}
