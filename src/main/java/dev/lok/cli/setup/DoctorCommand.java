package dev.lok.cli.setup;

import dev.lok.backend.HealthCheck;
import dev.lok.backend.call.Readiness;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.TrustPrompt;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.event.Status;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

@Command(name = "doctor", description = "Check which backends are ready, without calling a model.")
@Example("lok doctor")
public final class DoctorCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    Workspace workspace = new TrustPrompt(context).workspace();
    List<HealthCheck> checkups = HealthCheck.ofAll(workspace.backends(), workspace.environment());
    var columns = new Columns();
    for (HealthCheck checkup : checkups) {
      Readiness readiness = checkup.readiness();
      Line fix = readiness.fix() == null ? Line.EMPTY : Line.of(Style.DIM, " → " + readiness.fix());
      columns.row(
          sign(readiness.state()).add(Style.BOLD, checkup.backend().name()),
          Line.of(readiness.detail()).add(fix));
    }
    List<String> ready =
        checkups.stream()
            .filter(checkup -> checkup.isDefault() && checkup.readiness().isUsable())
            .map(checkup -> checkup.backend().name())
            .toList();
    var lines = new ArrayList<>(columns.lines());
    lines.add(Line.EMPTY);
    lines.add(
        Line.of(
            ready.isEmpty()
                ? "No default backend is ready. Any one of the above is enough."
                : "Ready and asked by default: " + String.join(", ", ready) + "."));
    Json.Obj json = Json.object().with("backends", Json.array(checkups, DoctorCommand::toJson));
    Diagnostic noneReady =
        Diagnostic.error("no default backend is ready")
            .help("any one of `backends` is enough; each has its `help`");
    context.show(ready.isEmpty() ? ProblemJson.failed(json, noneReady) : json, lines);
    checkups.forEach(checkup -> checkup.warnings().forEach(context.console()::report));
    return ready.isEmpty() ? ExitCode.CHECK : ExitCode.DONE;
  }

  private static Line sign(Readiness.State state) {
    return switch (state) {
      case READY -> StatusSymbols.sign(Status.OK);
      case UNCHECKED -> Line.of(Style.CAUTION, "? ");
      case BROKEN -> StatusSymbols.sign(Status.FAILED);
      case MISSING -> StatusSymbols.sign(Status.SKIPPED);
    };
  }

  private static Json toJson(HealthCheck checkup) {
    return Json.object()
        .with("name", checkup.backend().name())
        .with("kind", checkup.backend().kind())
        .with("default", checkup.isDefault())
        .with("state", MessageText.keyword(checkup.readiness().state()))
        .with("detail", checkup.readiness().detail())
        .with("help", checkup.readiness().fix())
        .with("warnings", ProblemJson.of(checkup.warnings()));
  }
}
