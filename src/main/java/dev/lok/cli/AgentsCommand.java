package dev.lok.cli;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.engine.Status;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import dev.lok.skill.Library;
import dev.lok.skill.Sighting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "agents",
    description = "Show the agents on this machine, where each reads skills, and which it has.")
final class AgentsCommand implements Subcommand {
  @Option(names = "--all", order = 1, description = "Also list the agents that are not detected.")
  private boolean all;

  @Override
  public ExitCode run(Invocation invocation) {
    Workspace workspace = invocation.workspace();
    try (Library project = invocation.library(workspace, false, true);
        Library user = invocation.library(workspace, true, true)) {
      List<Sighting> sightings = Sighting.of(project, user);
      var columns = new Columns();
      for (Sighting sighting : sightings) {
        boolean detected = sighting.agent().detected();
        if (detected || all) {
          columns.row(
              Marks.sign(detected ? Status.OK : Status.SKIPPED)
                  .add(detected ? Style.BOLD : Style.DIM, sighting.agent().id()),
              folder(sighting.projectFolder(), workspace),
              skills(sighting.inProject()));
          if (sighting.userFolder() != null) {
            columns.row(
                Line.EMPTY, folder(sighting.userFolder(), workspace), skills(sighting.ofUser()));
          }
        }
      }
      var lines = new ArrayList<>(invocation.console().fitted(columns.lines()));
      if (!all) {
        lines.add(
            Line.of(
                Style.DIM,
                (lines.isEmpty() ? "No agent is detected. " : "")
                    + "--all lists the "
                    + sightings.size()
                    + " that lok knows."));
      }
      return invocation.show(
          Json.object().with("agents", Json.array(sightings, Sighting::toJson)), lines);
    }
  }

  private static Line folder(@Nullable Path folder, Workspace workspace) {
    return folder == null
        ? Line.of(Style.DIM, "no project folder")
        : Line.of(workspace.environment().places().display(folder, workspace.project().root()));
  }

  private static Line skills(List<String> names) {
    return Line.of(
        Style.DIM,
        names.isEmpty()
            ? ""
            : Words.count(names.size(), "skill") + ": " + String.join(", ", names));
  }
}
