package dev.lok.cli.skill;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.content.Patch;
import dev.lok.skill.ops.SkillDiff;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "diff", description = "Show your edits to skills, and what an update would change.")
@Example("lok skill diff pdf")
final class SkillDiffCommand implements Subcommand {
  @Parameters(
      paramLabel = "NAME",
      description = "The skills to compare. The default is all of them.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--offline", order = 1, description = "Show only your edits, and fetch nothing.")
  private boolean offline;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    try (SkillLibrary library = scope.open(context, offline)) {
      List<SkillDiff> all = SkillDiff.of(library, names, offline);
      var lines = new ArrayList<Line>();
      for (SkillDiff each : all) {
        section(each.entry().name() + ": your edits", each.local(), lines);
        section(each.entry().name() + ": what an update would bring", each.incoming(), lines);
      }
      List<Diagnostic> problems =
          all.stream().flatMap(each -> each.problems().stream()).distinct().toList();
      if (lines.isEmpty() && problems.isEmpty()) {
        lines.add(Line.of(offline ? "No edits." : "No edits, and no updates."));
      }
      return context.show(
          SkillResultPrinter.byKind(all, SkillDiff::entry, SkillDiff::toJson),
          lines,
          problems.isEmpty() ? ExitCode.DONE : ExitCode.FAILED,
          problems);
    }
  }

  private static void section(String title, Patch patch, List<Line> lines) {
    if (!patch.changes().isEmpty()) {
      lines.add(Line.of(Style.ACCENT, "── ").add(Style.BOLD, title));
      lines.addAll(StatusSymbols.diff(patch.text()));
    }
  }
}
