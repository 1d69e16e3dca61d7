package dev.lok.cli;

import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Located;
import dev.lok.diagnostic.Spelling;
import dev.lok.diagnostic.Words;
import dev.lok.engine.Job;
import dev.lok.json.Json;
import dev.lok.project.Workspace;
import dev.lok.template.Template;
import dev.lok.workflow.Action;
import dev.lok.workflow.Audience;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "ask", description = "Put one question to one or several backends.")
final class AskCommand implements Subcommand {
  @Parameters(
      paramLabel = "PROMPT",
      description =
          "The question. Piped text is added to it; - waits for that however long it takes.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = {"-b", "--backend"},
      paramLabel = "NAMES",
      order = 1,
      description = "Ask these, as in claude,codex, and not the default backends.")
  private List<String> backends = new ArrayList<>();

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      order = 2,
      description = "Ask this role's backends.")
  private @Nullable String role;

  @Option(
      names = "--consensus",
      paramLabel = "MODE",
      order = 3,
      description = "all (the default), first, synthesis, vote, weighted_vote or judge.")
  private @Nullable String consensus;

  @Option(names = "--model", paramLabel = "MODEL", order = 4, description = "Use this model.")
  private @Nullable String model;

  @Option(
      names = "--system",
      paramLabel = "TEXT",
      order = 5,
      description = "Use this system prompt.")
  private @Nullable String system;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      order = 6,
      description = "Add a file's text to the prompt. May be repeated.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--skill",
      paramLabel = "NAME",
      split = ",",
      order = 7,
      description = "Give the backends an installed skill. May be repeated.")
  private List<String> skills = new ArrayList<>();

  @Option(names = "--no-stdin", order = 8, description = "Do not read stdin.")
  private boolean noStdin;

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    Audience audience = audience();
    Workspace workspace = invocation.workspace();
    invocation.requireTrust(workspace, Map.of());
    String prompt = new PromptInput(invocation).assemble(words, files, noStdin);
    var question =
        new Action.Query(
            Template.literal(Json.of(prompt)),
            system == null ? null : Template.literal(Json.of(system)),
            model,
            skills.stream().map(name -> new Located<>(name, null)).toList(),
            audience);
    return new RunReport(invocation, true, null)
        .follow(Job.asking(workspace, question, invocation.console()::report), workspace);
  }

  private Audience audience() {
    if (role != null && !backends.isEmpty()) {
      throw Diagnostic.error("--backend and --role both say whom to ask")
          .help("keep one")
          .refusal();
    }
    List<String> modes = Stream.of(Consensus.values()).map(Words::keyword).toList();
    if (consensus != null && !modes.contains(consensus)) {
      throw Diagnostic.error("--consensus cannot be `" + consensus + "`")
          .help(Spelling.help(consensus, modes))
          .refusal();
    }
    Consensus unlessChosen = role == null ? Consensus.ALL : null;
    return new Audience(
        Audience.names(backends.stream().map(names -> new Located<>(names, null)).toList()),
        role == null ? null : new Located<>(role, null),
        null,
        null,
        consensus == null ? unlessChosen : Consensus.valueOf(consensus.toUpperCase(Locale.ROOT)));
  }
}
