package dev.lok.eval.score;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Markdown;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.LokDirectories;
import dev.lok.journal.RunEntry;
import dev.lok.journal.StoredScores;
import dev.lok.json.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/// The figures of a scoreboard as text, so that the terminal and the reports show the same.
public final class ScoreTable {
  private static final String UNKNOWN = "-";

  private record Column(String heading, Function<Score, String> cell) {}

  private final Scoreboard board;
  private final List<Column> columns = new ArrayList<>();

  /// Returns the stored scores of a run, or empty if it was no evaluation.
  public static Optional<ScoreTable> of(
      RunEntry run, LokDirectories directories, Consumer<Diagnostic> warnings) {
    return new StoredScores(directories, run.project())
        .of(run.id(), warnings)
        .flatMap(Scoreboard::fromJson)
        .map(ScoreTable::new);
  }

  public ScoreTable(Scoreboard board) {
    this.board = board;
    columns.add(new Column(board.kind().measure(), ScoreTable::count));
    columns.add(new Column("95% interval", ScoreTable::interval));
    if (board.kind() == Kind.REVIEW) {
      columns.add(new Column("others/review", ScoreTable::othersPerReview));
    }
    if (board.scores().stream().anyMatch(score -> score.failedCalls() > 0)) {
      columns.add(new Column("failed calls", score -> String.valueOf(score.failedCalls())));
    }
    columns.add(new Column("cost", this::cost));
    columns.add(new Column("time", score -> MessageText.duration(score.time())));
  }

  public String caption() {
    return MessageText.count(board.cases(), "case");
  }

  /// Returns the headings of the columns that follow a score's name.
  public List<String> headings() {
    return columns.stream().map(Column::heading).toList();
  }

  public List<String> cells(Score score) {
    return columns.stream().map(column -> column.cell().apply(score)).toList();
  }

  /// Returns what follows the table: the notes, and then the advice.
  public List<String> sentences() {
    return Stream.concat(board.notes().stream(), board.advice().stream()).toList();
  }

  public String toMarkdown() {
    var lines = new ArrayList<String>();
    lines.add(markdownRow(caption(), headings()));
    lines.add("|---".repeat(columns.size() + 1) + "|");
    board.scores().forEach(score -> lines.add(markdownRow(score.name(), cells(score))));
    sentences().forEach(sentence -> lines.add("\n" + Markdown.prose(sentence)));
    return String.join("\n", lines);
  }

  /// Returns the values for the chart of the HTML report. Positions are percentages.
  public Json toChart() {
    return Json.object()
        .with("caption", caption())
        .with("headings", Json.strings(headings()))
        .with("rows", Json.array(board.scores(), this::chartRow))
        .with("sentences", Json.array(sentences(), text -> Json.strings(splitAtNames(text))));
  }

  private Json chartRow(Score score) {
    return Json.object()
        .with("name", score.name())
        .with("scored", score.total() > 0)
        .with("rate", percent(score.rate()))
        .with("low", percent(score.interval().low()))
        .with("span", percent(score.interval().high() - score.interval().low()))
        .with("cells", Json.strings(cells(score)));
  }

  private static String markdownRow(String first, List<String> cells) {
    return "| " + Markdown.plain(first) + " | " + String.join(" | ", cells) + " |";
  }

  /// Every second part is a name that stood in backticks.
  private static List<String> splitAtNames(String sentence) {
    return List.of(sentence.split("`", -1));
  }

  private static String count(Score score) {
    return score.total() == 0
        ? UNKNOWN
        : "%d/%d (%d%%)".formatted(score.passed(), score.total(), percent(score.rate()));
  }

  private static String interval(Score score) {
    return score.total() == 0
        ? UNKNOWN
        : percent(score.interval().low()) + "–" + percent(score.interval().high()) + "%";
  }

  private static String othersPerReview(Score score) {
    return score.trials() == 0
        ? UNKNOWN
        : String.format(Locale.ROOT, "%.1f", (double) score.others() / score.trials());
  }

  private String cost(Score score) {
    BigDecimal dollars = score.usage().costUsd();
    if (dollars != null) {
      boolean isPartial =
          score.isPooled() && board.scores().stream().anyMatch(ScoreTable::lacksPrice);
      return MessageText.dollars(dollars) + (isPartial ? "+" : "");
    }
    long tokens = score.usage().tokens();
    return tokens > 0 ? MessageText.count(tokens, "token") : UNKNOWN;
  }

  private static boolean lacksPrice(Score score) {
    return score.usage().costUsd() == null && score.usage().tokens() > 0;
  }

  private static long percent(double share) {
    return Math.round(share * 100);
  }
}
