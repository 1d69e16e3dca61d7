package dev.lok.cli.setup;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.config.trust.TrustRequirement;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "trust",
    description = "Allow lok to use this project's settings, until they change.")
@Example("lok trust")
public final class TrustCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    List<TrustRequirement> risks = new Trust(workspace).approveAll();
    Path root = workspace.project().root();
    var columns = new Columns();
    risks.forEach(
        risk ->
            columns.row(
                Line.of("  " + risk.subject() + " " + risk.reason()),
                Line.of(Style.DIM, risk.span().place())));
    var lines = new ArrayList<>(columns.lines());
    lines.addFirst(
        Line.of(
            risks.isEmpty()
                ? "Nothing in " + root + " needs trust."
                : "Trusted " + root + ", until one of these changes:"));
    Json trusted =
        Json.array(
            risks,
            risk ->
                Json.object()
                    .with("subject", risk.subject())
                    .with("file", risk.span().file().name())
                    .with("line", risk.span().line()));
    return context.show(
        Json.object().with("project", root.toString()).with("trusted", trusted), lines);
  }
}
