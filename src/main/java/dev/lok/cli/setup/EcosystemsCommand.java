package dev.lok.cli.setup;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.config.Ecosystem;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.project.Project;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "ecosystems",
    description = "List the ecosystems, which are groups of related projects.")
@Example("lok ecosystems")
public final class EcosystemsCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    Project.Membership here = workspace.project().ecosystem();
    var json = new ArrayList<Json>();
    var lines = new ArrayList<Line>();
    for (Ecosystem ecosystem : workspace.config().ecosystems().values()) {
      Ecosystem.Member current = here != null && here.of().equals(ecosystem) ? here.member() : null;
      json.add(
          ecosystem
              .toJson()
              .with("current_project", current == null ? Json.NULL : current.toJson()));
      lines.add(
          Line.of(Style.BOLD, ecosystem.name())
              .add(
                  Style.DIM,
                  ecosystem.description().isEmpty() ? "" : "  " + ecosystem.description()));
      var projects = new Columns();
      for (Ecosystem.Member member : ecosystem.projects()) {
        projects.row(
            Line.of("  " + member.name()),
            Line.of(Style.GOOD, member.equals(current) ? "current" : ""),
            Line.of(member.type()),
            Line.of(member.path()),
            Line.of(
                Style.DIM,
                member.dependsOn().isEmpty()
                    ? ""
                    : "depends on " + String.join(", ", member.dependsOn())));
      }
      lines.addAll(projects.lines());
      ecosystem.knowledge().forEach(fact -> lines.add(Line.of(Style.DIM, "  - " + fact)));
    }
    return context.show(
        Json.object().with("ecosystems", new Json.Arr(json)),
        lines.isEmpty()
            ? List.of(
                Line.of(
                    "There are no ecosystems. Declare one under [ecosystems.NAME] in lok.toml."))
            : lines);
  }
}
