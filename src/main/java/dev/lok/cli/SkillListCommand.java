package dev.lok.cli;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.skill.Library;
import dev.lok.skill.Summary;
import dev.lok.skill.compat.Machine;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "list", description = "List the installed skills.")
final class SkillListCommand implements Subcommand {
  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) {
    try (Library library = scope.open(invocation)) {
      Machine machine = library.machine(List.of());
      List<Summary> all =
          library.holdings().stream()
              .map(holding -> Summary.of(holding, library, machine))
              .toList();
      var columns = new Columns();
      for (Summary summary : all) {
        columns.row(
            Line.of(Style.BOLD, SkillMarks.title(summary.holding())),
            summary.holding().skillFile().isEmpty()
                ? Line.EMPTY
                : SkillMarks.fitness(summary.fitness()),
            SkillMarks.state(summary.state()),
            SkillMarks.origin(summary.holding()),
            Line.of(Words.glimpse(summary.description(), 200)));
      }
      return invocation.show(
          ReceiptReport.byKind(all, Summary::holding, Summary::toJson),
          all.isEmpty()
              ? List.of(
                  Line.of(
                      "There are no skills here. `lok skill add SOURCE` adds some"
                          + (library.shelf().global() ? "." : ", and -g lists your own.")))
              : invocation.console().fitted(columns.lines()));
    }
  }
}
