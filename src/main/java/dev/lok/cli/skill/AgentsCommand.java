package dev.lok.cli.skill;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Status;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import dev.lok.skill.AgentInventory;
import dev.lok.skill.SkillLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "agents",
    description = "List the coding agents on this machine, with their skill folders and skills.")
@Example("lok agents --all")
public final class AgentsCommand implements Subcommand {
  @Option(names = "--all", order = 1, description = "Also list the agents that are not detected.")
  private boolean all;

  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    try (SkillLibrary project = context.library(workspace, false, true);
        SkillLibrary user = context.library(workspace, true, true)) {
      List<AgentInventory> inventories = AgentInventory.of(project, user);
      var columns = new Columns();
      for (AgentInventory inventory : inventories) {
        boolean detected = inventory.agent().detected();
        if (detected || all) {
          columns.row(
              StatusSymbols.sign(detected ? Status.OK : Status.SKIPPED)
                  .add(detected ? Style.BOLD : Style.DIM, inventory.agent().id()),
              folder(inventory.projectFolder(), workspace),
              skills(inventory.inProject()));
          if (inventory.userFolder() != null) {
            columns.row(
                Line.EMPTY, folder(inventory.userFolder(), workspace), skills(inventory.ofUser()));
          }
        }
      }
      var lines = new ArrayList<>(context.console().fitted(columns.lines()));
      if (!all) {
        lines.add(
            Line.of(
                Style.DIM,
                (lines.isEmpty() ? "No agent is detected. " : "")
                    + "--all lists the "
                    + inventories.size()
                    + " that lok knows."));
      }
      return context.show(
          Json.object().with("agents", Json.array(inventories, AgentInventory::toJson)), lines);
    }
  }

  private static Line folder(@Nullable Path folder, Workspace workspace) {
    return folder == null
        ? Line.of(Style.DIM, "no project folder")
        : Line.of(
            workspace.environment().directories().display(folder, workspace.project().root()));
  }

  private static Line skills(List<String> names) {
    return Line.of(
        Style.DIM,
        names.isEmpty()
            ? ""
            : MessageText.count(names.size(), "skill") + ": " + String.join(", ", names));
  }
}
