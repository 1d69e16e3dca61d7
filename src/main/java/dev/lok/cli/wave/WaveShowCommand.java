package dev.lok.cli.wave;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.wave.WaveService;
import dev.lok.wave.WaveStatus;
import dev.lok.wave.file.Trigger;
import dev.lok.wave.file.Wave;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.report.TurnText;
import dev.lok.wave.report.WaveReport;
import dev.lok.wave.state.TurnRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Show a wave's state, open branches and latest turns.")
@Example("lok wave show chores")
final class WaveShowCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "The wave.")
  private String name = "";

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    WaveService waves = WaveServices.open(context);
    Wave wave = new WaveCatalog(waves.workspace()).load(name);
    WaveStatus status = waves.status(wave);
    var report = new WaveReport(wave, status);
    var columns = new Columns();
    add(columns, "file", List.of(wave.source().name()));
    columns.row(Line.of(Style.DIM, "state"), TurnLabels.state(report));
    add(columns, "", TurnLabels.reasons(report));
    add(columns, "mode", List.of(MessageText.keyword(wave.mode())));
    add(
        columns,
        "next",
        Optional.ofNullable(status.next()).stream()
            .map(time -> TurnLabels.time(time, context))
            .toList());
    add(columns, "triggers", wave.triggers().stream().map(WaveShowCommand::describe).toList());
    add(columns, "workflow", List.of(wave.workflow()));
    add(columns, "deliver", List.of(MessageText.keyword(wave.deliver())));
    add(columns, "group", Optional.ofNullable(wave.group()).stream().toList());
    add(columns, "backlog", List.of(MessageText.count(status.backlog(), "item")));
    add(columns, "today", List.of(TurnText.spending(status.summary().today())));
    add(
        columns,
        "claimed",
        status.claims().stream().map(claim -> TurnLabels.subject(claim.turn())).toList());
    add(columns, "open", status.openBranches());
    var lines = new ArrayList<>(columns.lines());
    List<TurnRecord> turns = status.summary().turns().reversed();
    if (!turns.isEmpty()) {
      lines.add(Line.EMPTY);
    }
    for (TurnRecord turn : turns) {
      String run = turn.run() == null ? "" : turn.run() + "  ";
      lines.add(
          Line.of(Style.DIM, TurnLabels.time(turn.ended(), context) + "  " + run)
              .add(TurnLabels.summary(turn)));
    }
    return context.show(
        report.toJson().with("turns", Json.array(turns, TurnRecord::toJson)), lines);
  }

  private static void add(Columns columns, String title, List<String> values) {
    for (int i = 0; i < values.size(); i++) {
      columns.row(Line.of(Style.DIM, i == 0 ? title : ""), Line.of(values.get(i)));
    }
  }

  private static String describe(Trigger trigger) {
    String signal =
        switch (trigger) {
          case Trigger.RepoChange change -> "a change to " + String.join(", ", change.paths());
          case Trigger.WaveEnded ended -> "a good turn of " + ended.source();
          case Trigger.CiFailure _ -> "a failed check";
        };
    return trigger.workflow() == null ? signal : signal + " runs " + trigger.workflow();
  }
}
