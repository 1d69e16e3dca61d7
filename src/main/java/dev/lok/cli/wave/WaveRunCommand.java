package dev.lok.cli.wave;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.diagnostic.ExitCode;
import dev.lok.engine.event.Event;
import dev.lok.run.RunListener;
import dev.lok.run.detach.ForegroundLink;
import dev.lok.wave.TickOutcome;
import dev.lok.wave.WaveListener;
import dev.lok.wave.WaveOutcome;
import dev.lok.wave.WaveService;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.state.Turn;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Make a turn now. A loop goes on until it stops.")
@Example("lok wave run chores")
final class WaveRunCommand implements Subcommand {
  @Mixin private final WaveArguments chosen = new WaveArguments();

  @Option(names = "--dry-run", order = 2, description = "Only say what the turn would be.")
  private boolean dryRun;

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    WaveService waves = WaveServices.open(context);
    List<String> names = chosen.required(waves);
    // A mistake in the last file should show before the first wave is paid for.
    names.forEach(new WaveCatalog(waves.workspace())::load);
    var printer = new TickPrinter(context);
    ForegroundLink page = context.flags().foreground;
    if (page != null) {
      return printer.finish(
          new TickOutcome(List.of(runForPage(waves, names.getFirst(), page))), false);
    }
    var outcomes = new ArrayList<WaveOutcome>();
    for (String name : names) {
      outcomes.add(dryRun ? waves.previewRun(name, printer) : waves.run(name, printer));
    }
    return printer.finish(new TickOutcome(outcomes), dryRun);
  }

  /// Runs the wave in the process that the web page has started. The page hands over the
  /// fingerprint that the user agreed to, and waits to hear of the first run.
  private static WaveOutcome runForPage(WaveService waves, String name, ForegroundLink page)
      throws InterruptedException {
    String shown = page.handover().decisions().keySet().stream().findFirst().orElse("");
    return waves.runAsShown(
        name,
        shown,
        new WaveListener() {
          @Override
          public RunListener turnStarted(String wave, Turn turn, boolean isResumed) {
            return event -> {
              if (event instanceof Event.RunStarted started) {
                page.started(started.id());
              }
            };
          }
        });
  }
}
