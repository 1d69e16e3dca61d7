package dev.lok.cli.skill;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillLabels;
import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.OutputFlags;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Console;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.process.ShellWords;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.compat.CompatibilityChecker;
import dev.lok.skill.compat.CompatibilityReport;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Check whether this machine has what skills need: OK, DEGRADED or BLOCKED.")
@Example("lok skill check pdf --fix")
final class SkillCheckCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "The skills to check. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = {"-a", "--agent"},
      paramLabel = "IDS",
      order = 1,
      description = "Check against these agents' capabilities instead of the detected agents'.")
  private List<String> agents = new ArrayList<>();

  @Option(
      names = "--fix",
      order = 2,
      description = "Show each command that installs something missing, and ask before running it.")
  private boolean fix;

  @Option(
      names = "--infer",
      order = 3,
      description = "Have a backend draft one skill's COMPAT.yaml, for you to review.")
  private boolean infer;

  @Mixin private final OutputFlags output = new OutputFlags();
  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    if (infer && (names.size() != 1 || fix)) {
      throw misuse("--infer takes one skill, and no --fix");
    }
    if (!infer && output.isGiven()) {
      throw misuse("--backend, --output, --detach and --dry-run go with --infer");
    }
    try (SkillLibrary library = scope.open(context)) {
      if (infer) {
        return new BuiltInRequest("skill-requirements")
            .subject(library.installedSkill(names.getFirst()).excerpt())
            .run(output.report(context));
      }
      List<LibraryEntry> skills =
          names.isEmpty()
              ? library.entries().stream().filter(entry -> entry.skillFile().isPresent()).toList()
              : names.stream().map(library::installedSkill).toList();
      CompatibilityChecker checker = library.machine(agents);
      if (fix) {
        fix(context, checker, skills);
      }
      var checked = new LinkedHashMap<LibraryEntry, CompatibilityReport>();
      skills.forEach(skill -> checked.put(skill, skill.compatibility(checker)));
      return show(context, checked);
    }
  }

  private static DiagnosticException misuse(String message) {
    return Diagnostic.error(message).help("write `lok skill check NAME --infer`").usageError();
  }

  private static void fix(
      CommandContext context, CompatibilityChecker checker, List<LibraryEntry> skills)
      throws InterruptedException {
    var tried = new HashSet<List<String>>();
    for (LibraryEntry skill : skills) {
      for (CompatibilityReport.Lack lack : skill.compatibility(checker).lacks()) {
        if (lack.command().isEmpty() || !tried.add(lack.command())) {
          continue;
        }
        Console console = context.console();
        console.notice(Line.of(Style.ACCENT, "$ ").add(ShellWords.line(lack.command())));
        if (context.flags().yes || (context.mayAsk() && console.confirm(List.of(), "Run it?"))) {
          try {
            checker.install(lack);
          } catch (DiagnosticException e) {
            e.diagnostics().forEach(console::report);
          }
        } else if (!context.mayAsk()) {
          console.report(
              Diagnostic.warning(
                      "the command was not run, since there is no terminal to confirm it on")
                  .help("pass --yes"));
        }
      }
    }
  }

  private static ExitCode show(
      CommandContext context, Map<LibraryEntry, CompatibilityReport> checked) {
    var lines = new ArrayList<Line>();
    checked.forEach(
        (skill, report) -> {
          lines.add(
              SkillLabels.compatibility(report)
                  .padTo(10)
                  .add(Style.BOLD, SkillLabels.title(skill)));
          var lacks = new Columns();
          report
              .lacks()
              .forEach(
                  lack ->
                      lacks.row(
                          Line.of("  " + lack.title()).add(Style.DIM, lack.remark()),
                          Line.of(Style.DIM, "→ ").add(lack.advice())));
          lines.addAll(lacks.lines());
        });
    long blocked =
        checked.values().stream()
            .filter(report -> report.status() == CompatibilityReport.Status.BLOCKED)
            .count();
    return context.show(
        Json.object()
            .with(
                "skills",
                Json.array(
                    checked.entrySet(), each -> each.getValue().addedTo(each.getKey().toJson()))),
        lines.isEmpty() ? List.of(Line.of("There are no skills here.")) : lines,
        blocked == 0 ? ExitCode.DONE : ExitCode.CHECK,
        blocked == 0
            ? List.of()
            : List.of(
                Diagnostic.error(MessageText.count(blocked, "skill") + " cannot work here")
                    .help("get what is missing; --fix offers to, where lok knows a command")));
  }
}
