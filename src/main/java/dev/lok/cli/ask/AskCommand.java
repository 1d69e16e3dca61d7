package dev.lok.cli.ask;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.ContinueFlag;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunLimitFlags;
import dev.lok.cli.shared.RunPresenter;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.TrustPrompt;
import dev.lok.consensus.Consensus;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.engine.AskRequest;
import dev.lok.engine.PreparedWorkflow;
import dev.lok.engine.state.AgentOverrides;
import dev.lok.files.Folders;
import dev.lok.project.Trust;
import dev.lok.project.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "ask", description = "Ask one or more backends a question.")
@Example("lok ask -b claude,codex \"Where is the config parsed?\"")
public final class AskCommand implements Subcommand {
  @Parameters(
      paramLabel = "PROMPT",
      description =
          "The question. Text piped to stdin is added to it. Write - to wait for stdin with no time limit.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = {"-b", "--backend"},
      paramLabel = "NAMES",
      order = 1,
      description = "Ask these backends instead of the default ones, for example claude,codex.")
  private List<String> backends = new ArrayList<>();

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      order = 2,
      description = "Ask the backends of this role. See `lok roles`.")
  private @Nullable String role;

  @Option(
      names = "--consensus",
      paramLabel = "MODE",
      order = 3,
      description =
          "How to combine several answers: all (the default), first, synthesis, vote, weighted_vote, judge or findings.")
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
      description =
          "Give the backends a skill: an installed one, one from your hubs, or a source. May be repeated.")
  private List<String> skills = new ArrayList<>();

  @Option(names = "--no-stdin", order = 8, description = "Do not read stdin.")
  private boolean noStdin;

  @Mixin private final ContinueFlag continues = new ContinueFlag();

  @Mixin private final RunLimitFlags flags = new RunLimitFlags();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    if (role != null && !backends.isEmpty()) {
      throw Diagnostic.error("--backend and --role cannot be used together")
          .help("keep one of them")
          .usageError();
    }
    Consensus mode =
        consensus == null ? null : TypoSuggester.choice("--consensus", consensus, Consensus.class);
    if (mode == Consensus.VERIFIED) {
      throw Diagnostic.error("`ask` makes no edits to verify")
          .help("use this consensus on a step with `apply_edits`")
          .usageError();
    }
    RunPresenter presenter = RunPresenter.of(context, flags, null);
    Optional<ContinueFlag.Earlier> earlier = continues.find(context);
    return presenter
        .with(earlier.map(ContinueFlag.Earlier::overrides).orElse(AgentOverrides.NONE))
        .start(
            (workspace, purpose, warnings) -> {
              // Trust comes before stdin is read, since the user's answer may come from stdin.
              if (!flags.dryRun()) {
                new Trust(workspace).requireSettings(new TrustPrompt(context));
              }
              String prompt = new PromptInput(context).assemble(words, files, noStdin);
              var question = new AskRequest(prompt, system, model, skills, backends, role, mode);
              if (earlier.isPresent()) {
                question =
                    question.following(earlier.get().run(), earlier.get().backends(), workspace);
              }
              if (question.backends().isEmpty() && role == null && !flags.dryRun()) {
                announceBackends(context, workspace);
              }
              return PreparedWorkflow.asking(workspace, question, purpose, warnings);
            });
  }

  /// Tells a person who has chosen no backends that the question uses up a call of each one found.
  private static void announceBackends(CommandContext context, Workspace workspace) {
    Console console = context.console();
    if (!console.canAsk()
        || !console.showsResults()
        || context.printsJson()
        || workspace.backends().areDefaultsChosen()) {
      return;
    }
    List<String> found = workspace.backends().usable();
    if (found.size() < 2) {
      return;
    }
    String lasting =
        Folders.isTaken(workspace.environment().resolve("lok.toml"))
            ? "set `backends` under [defaults] in lok.toml"
            : "choose with `lok init`";
    console.status(Line.of("Asking every backend found: " + String.join(", ", found) + "."));
    console.status(
        Line.of(
            Style.DIM, "To ask fewer, pass `-b " + found.getFirst() + "`, or " + lasting + "."));
  }
}
