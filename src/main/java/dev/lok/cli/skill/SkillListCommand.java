package dev.lok.cli.skill;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.SkillLabels;
import dev.lok.cli.library.SkillResultPrinter;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.compat.CompatibilityChecker;
import dev.lok.skill.ops.SkillSummary;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the installed skills.")
@Example("lok skill list -g")
final class SkillListCommand implements Subcommand {
  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) {
    try (SkillLibrary library = scope.open(context)) {
      CompatibilityChecker checker = library.machine(List.of());
      List<SkillSummary> all =
          library.entries().stream()
              .map(entry -> SkillSummary.of(entry, library, checker))
              .toList();
      var columns = new Columns();
      for (SkillSummary summary : all) {
        columns.row(
            Line.of(Style.BOLD, SkillLabels.title(summary.entry())),
            summary.entry().skillFile().isEmpty()
                ? Line.EMPTY
                : SkillLabels.compatibility(summary.report()),
            SkillLabels.state(summary.state()),
            SkillLabels.origin(summary.entry()),
            Line.of(MessageText.glimpse(summary.description(), 200)));
      }
      return context.show(
          SkillResultPrinter.byKind(all, SkillSummary::entry, SkillSummary::toJson),
          all.isEmpty()
              ? List.of(
                  Line.of(
                      "There are no skills here. `lok skill add SOURCE` adds some"
                          + (library.paths().global() ? "." : ", and -g lists your own.")))
              : context.console().fitted(columns.lines()));
    }
  }
}
