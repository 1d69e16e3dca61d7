package dev.lok.cli.runs;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.journal.Journal;
import dev.lok.journal.ReportLabels;
import dev.lok.journal.RunEntry;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "list", description = "List this project's runs, newest first.")
@Example("lok runs list --all")
final class RunsListCommand implements Subcommand {
  private static final int SHOWN = 20;

  @Option(names = "--all", order = 1, description = "List every run of every project.")
  private boolean all;

  @Override
  public ExitCode run(CommandContext context) {
    Environment environment = context.environment();
    try (Journal journal = context.journal()) {
      List<RunEntry> runs =
          journal.runs(
              all ? null : context.projectRoot(),
              all || context.flags().json ? Integer.MAX_VALUE : SHOWN + 1);
      var columns = new Columns();
      for (RunEntry run : runs.subList(0, all ? runs.size() : Math.min(SHOWN, runs.size()))) {
        columns.row(
            Line.of(Style.BOLD, run.id()),
            Line.of(Style.DIM, ReportLabels.minute(run.started(), environment.zone())),
            Line.of(MessageText.glimpse(run.workflow(), 40)),
            StatusSymbols.status(run.status()),
            Line.of(Style.DIM, run.elapsed().isZero() ? "" : MessageText.duration(run.elapsed())),
            Line.of(Style.DIM, String.join(" · ", run.usage().figures())),
            Line.of(
                Style.DIM,
                all ? environment.directories().display(run.project(), Path.of("/")) : ""));
      }
      var lines = new ArrayList<>(columns.lines());
      if (runs.isEmpty() || (!all && runs.size() > SHOWN)) {
        lines.add(
            Line.of(Style.DIM, runs.isEmpty() ? "There is no run yet." : "--all lists the rest."));
      }
      return context.show(Json.object().with("runs", Json.array(runs, RunEntry::toJson)), lines);
    }
  }
}
