package dev.lok.cli.wave;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.wave.WaveService;
import dev.lok.wave.WaveStatus;
import dev.lok.wave.file.Wave;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.report.TurnText;
import dev.lok.wave.report.WaveReport;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the waves, with their state and today's cost.")
@Example("lok wave list")
final class WaveListCommand implements Subcommand {
  static final String NO_WAVES = "This project has no wave. `lok wave new NAME` makes one.";

  @Mixin private final WaveArguments chosen = new WaveArguments();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    WaveService waves = WaveServices.open(context);
    var catalog = new WaveCatalog(waves.workspace());
    var columns =
        new Columns()
            .row(
                Stream.of("wave", "mode", "state", "last turn", "next", "backlog", "open", "today")
                    .map(title -> Line.of(Style.DIM, title))
                    .toArray(Line[]::new));
    var json = new ArrayList<Json>();
    var notes = new ArrayList<Line>();
    var problems = new ArrayList<Diagnostic>();
    ExitCode code = ExitCode.DONE;
    for (String name : waves.names(chosen.selection())) {
      try {
        Wave wave = catalog.load(name);
        var report = new WaveReport(wave, waves.status(wave));
        json.add(report.toJson());
        columns.row(cells(report, context));
        TurnLabels.reasons(report)
            .forEach(why -> notes.add(Line.of(Style.BOLD, name).add(": " + why)));
      } catch (DiagnosticException e) {
        json.add(Json.object().with("name", name).with("state", "broken"));
        columns.row(
            Line.of(Style.BOLD, TurnLabels.oneLine(name)),
            Line.of("-"),
            Line.of(Style.BAD, "broken"));
        problems.addAll(e.diagnostics());
        code = e.exitCode();
      }
    }
    var lines = new ArrayList<>(json.isEmpty() ? List.of(Line.of(NO_WAVES)) : columns.lines());
    if (!notes.isEmpty()) {
      lines.add(Line.EMPTY);
      lines.addAll(notes);
    }
    return context.show(
        Json.object().with("waves", new Json.Arr(json)),
        lines,
        code,
        problems.stream().distinct().toList());
  }

  private static Line[] cells(WaveReport report, CommandContext context) {
    WaveStatus status = report.status();
    Line none = Line.of(Style.DIM, "-");
    return new Line[] {
      Line.of(Style.BOLD, report.wave().name()),
      Line.of(MessageText.keyword(report.wave().mode())),
      TurnLabels.state(report),
      status.summary().lastTurn().map(last -> TurnLabels.result(last.result())).orElse(none),
      status.next() == null ? none : Line.of(TurnLabels.time(status.next(), context)),
      Line.of(String.valueOf(status.backlog())),
      Line.of(status.openBranches().size() + "/" + report.wave().maxOpen()),
      Line.of(TurnText.spending(status.summary().today()))
    };
  }
}
