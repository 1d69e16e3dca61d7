package dev.lok.cli.setup;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.config.Team;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "teams",
    description = "List the teams, which set the roles for one kind of project.")
@Example("lok teams")
public final class TeamsCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    var json = new ArrayList<Json>();
    var columns = new Columns();
    for (Team team : workspace.config().teams().values()) {
      boolean current = team.equals(workspace.project().team());
      json.add(
          Json.object()
              .with("name", team.name())
              .with("description", team.description())
              .with("detect", Json.strings(team.detect()))
              .with("verify", team.verify())
              .with("roles", Json.strings(team.roles().keySet()))
              .with("current", current));
      columns.row(
          Line.of(Style.BOLD, team.name()),
          Line.of(Style.GOOD, current ? "current" : ""),
          Line.of(String.join(", ", team.detect())),
          Line.of(Style.DIM, team.description()));
    }
    return context.show(
        Json.object().with("teams", new Json.Arr(json)),
        json.isEmpty()
            ? List.of(Line.of("There are no teams. Declare one under [teams.NAME] in lok.toml."))
            : columns.lines());
  }
}
