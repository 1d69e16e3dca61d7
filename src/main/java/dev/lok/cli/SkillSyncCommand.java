package dev.lok.cli;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.hub.HubEntry;
import dev.lok.hub.Syncing;
import dev.lok.json.Json;
import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sync",
    description = "Take the team's changes from the git hubs, and publish yours.")
final class SkillSyncCommand implements Subcommand {
  private static final Duration TICK = Duration.ofSeconds(1);
  private static final int TICKS_BETWEEN_PULLS = 15;

  @Option(names = "--watch", order = 1, description = "Keep doing so, until Ctrl-C.")
  private boolean watch;

  @Option(
      names = "--accept-risk",
      order = 4,
      description = "Go on even if the scan finds something critical.")
  private boolean acceptRisk;

  @Mixin private final PushFlag push = new PushFlag();
  @Mixin private final HubFlag hubs = new HubFlag();
  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    if (watch && (acceptRisk || invocation.flags().json)) {
      throw Diagnostic.error(
              acceptRisk
                  ? "--watch would accept risks that nobody has seen"
                  : "--watch never ends, so it has no JSON document")
          .help("leave one of the two flags out")
          .refusal();
    }
    var report =
        new ReceiptReport(
            invocation,
            "No skill here came from a git hub. `lok skill add NAME` takes one, and `lok skill publish NAME` shares one.");
    Syncing.Result result = sync(invocation);
    ExitCode code = show(report, result.receipts(), result.newSkills());
    if (watch) {
      invocation.console().status(Line.of(Style.DIM, "Watching. Ctrl-C stops it."));
      invocation.quieten();
      keepSyncing(invocation, report, result.receipts());
    }
    return code;
  }

  /// Shows only the receipts that are new, so that a lasting conflict is reported once.
  private void keepSyncing(Invocation invocation, ReceiptReport report, List<Receipt> first)
      throws InterruptedException {
    for (List<Receipt> last = first; ; ) {
      awaitChange(invocation);
      List<Receipt> before = last;
      Syncing.Result result;
      try {
        result = sync(invocation);
      } catch (DiagnosticException e) {
        e.diagnostics().forEach(invocation.console()::report);
        continue;
      }
      last = result.receipts();
      List<Receipt> news =
          last.stream()
              .filter(receipt -> receipt.state() != Receipt.State.OK && !before.contains(receipt))
              .toList();
      if (!news.isEmpty() || !result.newSkills().isEmpty()) {
        show(report, news, result.newSkills());
      }
    }
  }

  private static ExitCode show(ReceiptReport report, List<Receipt> receipts, List<HubEntry> added) {
    var columns = new Columns();
    added.forEach(
        entry ->
            columns.row(
                Line.of("+ ").add(Style.BOLD, Words.glimpse(entry.name(), 64)),
                Line.of("new in hub `" + entry.hub() + "`"),
                Line.of(Style.DIM, Words.glimpse(entry.description(), 60))));
    var lines = new ArrayList<>(columns.lines());
    if (!added.isEmpty()) {
      lines.add(Line.of(Style.DIM, "`lok skill add NAME` takes a new skill."));
    }
    return report.show(
        receipts, json -> json.with("new_skills", Json.array(added, HubEntry::toJson)), lines);
  }

  /// Until it is time to pull, or files have changed and then come to rest.
  private void awaitChange(Invocation invocation) throws InterruptedException {
    try (Library library = scope.open(invocation)) {
      String start = library.fingerprint();
      String last = start;
      for (int ticks = 1; ; ticks++) {
        Thread.sleep(TICK);
        String now = library.fingerprint();
        if (now.equals(last) && (!now.equals(start) || ticks >= TICKS_BETWEEN_PULLS)) {
          return;
        }
        last = now;
      }
    }
  }

  private Syncing.Result sync(Invocation invocation) throws InterruptedException {
    try (Library library = scope.open(invocation)) {
      return new Syncing(hubs.open(invocation, library, true), push.mode(), acceptRisk).sync();
    }
  }
}
