package dev.lok.cli.runs;

import dev.lok.backend.call.Usage;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.journal.Journal;
import dev.lok.journal.UsageTotal;
import dev.lok.json.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "usage", description = "Show the calls, tokens, cost and time of all projects.")
@Example("lok usage --by day")
public final class UsageCommand implements Subcommand {
  private static final int BAR = 16;

  @Option(
      names = "--by",
      paramLabel = "WHAT",
      order = 1,
      description = "Group the totals by backend (the default), workflow, day, wave or step.")
  private String by = "backend";

  @Option(
      names = "--since",
      paramLabel = "AGE",
      order = 2,
      description = "Count only this recent period, for example 12h or 7d.")
  private @Nullable String since;

  @Override
  public ExitCode run(CommandContext context) {
    UsageTotal.Grouping grouping = TypoSuggester.choice("--by", by, UsageTotal.Grouping.class);
    List<UsageTotal> rows;
    try (Journal journal = context.journal()) {
      rows =
          journal.spending(
              grouping,
              since == null ? Instant.EPOCH : context.ago("--since", since),
              context.environment().zone());
    }
    UsageTotal total = UsageTotal.sum(rows);
    Json.Obj json =
        Json.object()
            .with("by", by)
            .with("usage", Json.array(rows, UsageTotal::toJson))
            .with("total", total.toJson());
    if (rows.isEmpty()) {
      return context.show(
          json,
          List.of(
              Line.of(
                  (grouping == UsageTotal.Grouping.WAVE
                          ? "No wave has made a call"
                          : "No call has been made")
                      + (since == null ? " yet." : " in that time."))));
    }
    var columns =
        new Columns()
            .row(
                Stream.of(by, "calls", "cached", "tokens in", "out", "cost", "time")
                    .map(title -> Line.of(Style.DIM, title))
                    .toArray(Line[]::new));
    int most = rows.stream().mapToInt(row -> row.usage().calls()).max().orElseThrow();
    for (UsageTotal row : rows) {
      add(
          row,
          context.console().showsResults() && most > 0
              ? "█".repeat(Math.ceilDiv(BAR * row.usage().calls(), most))
              : "",
          columns);
    }
    if (rows.size() > 1) {
      add(total, "", columns);
    }
    var lines = new ArrayList<>(columns.lines());
    total.notionalNote().ifPresent(note -> lines.add(Line.of(Style.DIM, note)));
    return context.show(json, lines);
  }

  private static void add(UsageTotal row, String bar, Columns columns) {
    Usage usage = row.usage();
    columns.row(
        Line.of(Style.BOLD, MessageText.glimpse(row.name(), 50)),
        figure(usage.calls()),
        figure(row.cached()),
        figure(usage.inputTokens()),
        figure(usage.outputTokens()),
        figure(row.costLabel()),
        Line.of(MessageText.duration(row.time())),
        Line.of(Style.ACCENT, bar));
  }

  private static Line figure(@Nullable Object value) {
    return value == null ? Line.of(Style.DIM, "-") : Line.of(value.toString());
  }
}
