package dev.lok.cli;

import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.hub.Syncing;
import dev.lok.skill.Library;
import dev.lok.skill.Receipt;
import java.time.Duration;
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
    List<Receipt> receipts = sync(invocation);
    ExitCode code = report.show(receipts);
    if (watch) {
      invocation.console().status(Line.of(Style.DIM, "Watching. Ctrl-C stops it."));
      invocation.quieten();
      keepSyncing(invocation, report, receipts);
    }
    return code;
  }

  /// Shows only the receipts that are new, so that a lasting conflict is reported once.
  private void keepSyncing(Invocation invocation, ReceiptReport report, List<Receipt> first)
      throws InterruptedException {
    for (List<Receipt> last = first; ; ) {
      awaitChange(invocation);
      List<Receipt> before = last;
      try {
        last = sync(invocation);
      } catch (DiagnosticException e) {
        e.diagnostics().forEach(invocation.console()::report);
        continue;
      }
      List<Receipt> news =
          last.stream()
              .filter(receipt -> receipt.state() != Receipt.State.OK && !before.contains(receipt))
              .toList();
      if (!news.isEmpty()) {
        report.show(news);
      }
    }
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

  private List<Receipt> sync(Invocation invocation) throws InterruptedException {
    try (Library library = scope.open(invocation)) {
      return new Syncing(hubs.open(invocation, library, true), push.mode(), acceptRisk).sync();
    }
  }
}
