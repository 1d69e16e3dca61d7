package dev.lok.cli.setup;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.config.Role;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import dev.lok.toml.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(
    name = "roles",
    description = "List the roles, and the backends that each uses in the current team.")
@Example("lok roles --team rust")
public final class RolesCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    var json = new ArrayList<Json>();
    var columns = new Columns();
    for (Role role : workspace.roles(Map.of()).values()) {
      List<String> backends =
          role.backends().isEmpty()
              ? workspace.backends().defaults()
              : role.backends().stream().map(Node.Text::text).toList();
      json.add(
          Json.object()
              .with("name", role.name())
              .with("description", role.description())
              .with("backends", Json.strings(backends))
              .with("execution", MessageText.keyword(role.execution()))
              .with("min_success", role.minSuccess()));
      columns.row(
          Line.of(Style.BOLD, role.name()),
          Line.of(
              MessageText.keyword(role.execution())
                  + (role.minSuccess() > 1 ? ", at least " + role.minSuccess() : "")),
          Line.of(backends.isEmpty() ? "no backend" : String.join(", ", backends)),
          Line.of(Style.DIM, role.description()));
    }
    return context.show(Json.object().with("roles", new Json.Arr(json)), columns.lines());
  }
}
