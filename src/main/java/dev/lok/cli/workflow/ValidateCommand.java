package dev.lok.cli.workflow;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.event.Status;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.project.Workspace;
import dev.lok.workflow.Workflow;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "validate", description = "Check workflows without running them.")
@Example("lok validate .lok/workflows/review.toml")
public final class ValidateCommand implements Subcommand {
  @Parameters(paramLabel = "WORKFLOW", arity = "1..*", description = "Workflow names or files.")
  private List<String> names = new ArrayList<>();

  @Override
  public ExitCode run(CommandContext context) {
    Workspace workspace = context.workspace();
    var problems = new Diagnostics();
    var valid = new ArrayList<Workflow>();
    for (String name : names) {
      problems
          .attempt(
              () ->
                  PreparedWorkflow.validate(
                      workspace, workspace.catalog().find(name), problems::add))
          .ifPresent(valid::add);
    }
    problems.refuseIfErrors();
    problems.list().forEach(context.console()::report);
    return context.show(
        Json.object()
            .with("workflows", Json.strings(valid.stream().map(Workflow::name).toList()))
            .with("problems", ProblemJson.of(problems.list())),
        valid.stream()
            .map(
                workflow ->
                    StatusSymbols.sign(Status.OK)
                        .add(
                            workflow.name()
                                + " is valid: "
                                + MessageText.count(workflow.steps().size(), "step")))
            .toList());
  }
}
