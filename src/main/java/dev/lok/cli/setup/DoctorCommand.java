package dev.lok.cli.setup;

import dev.lok.backend.HealthCheck;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.TrustPrompt;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.project.Workspace;
import dev.lok.worktree.SandboxCheck;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description = "Check the backends and the sandbox, without calling a model.")
@Example("lok doctor")
public final class DoctorCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    Workspace workspace = new TrustPrompt(context).workspace();
    var report =
        new DoctorReport(
            HealthCheck.ofAll(workspace.backends(), workspace.environment()),
            workspace.config().sandbox().mode(),
            SandboxCheck.problem(workspace.environment(), workspace.processes()).orElse(null));
    boolean isReady = !report.readyDefaults().isEmpty();
    Json.Obj json = report.toJson();
    Diagnostic noneReady =
        Diagnostic.error("no default backend is ready")
            .help("any one of `backends` is enough; each has its `help`");
    context.show(
        isReady ? json : ProblemJson.failed(json, noneReady),
        report.lines(context.flags().verbose));
    report.checks().forEach(check -> check.warnings().forEach(context.console()::report));
    return isReady ? ExitCode.DONE : ExitCode.CHECK;
  }
}
