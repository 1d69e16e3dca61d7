package dev.lok.cli.web;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.web.WebServer;
import dev.lok.web.page.WebContext;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "ui", description = "See runs, races, findings, skills and waves in a browser.")
@Example("lok ui")
public final class UiCommand implements Subcommand {
  @Option(
      names = "--port",
      paramLabel = "N",
      order = 1,
      description = "Listen on this port, instead of any free one.")
  private int port;

  @Option(names = "--no-open", order = 2, description = "Only print the address.")
  private boolean noOpen;

  @Override
  public ExitCode run(CommandContext context) {
    if (port < 0 || port > 65535) {
      throw Diagnostic.error("--port cannot be " + port)
          .help("name a port from 1 to 65535, or leave the flag out")
          .usageError();
    }
    // A config that cannot be read stops the command, as it stops any other.
    var _ = context.workspace();
    try (var server = WebServer.start(webContext(context), port, context.console()::debug)) {
      context.show(
          Json.object().with("address", server.address()), List.of(Line.of(server.address())));
      context
          .console()
          .status(
              Line.of(
                  Style.DIM, "Whoever has this address can act as you. Ctrl-C stops the page."));
      if (!noOpen) {
        new BrowserOpener(context.environment(), context.console()::report)
            .open(server.singleUseAddress());
      }
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      // A signal is the usual way to stop the page, so it is no error.
    } finally {
      context.processes().endLeftovers();
    }
    return ExitCode.DONE;
  }

  private static WebContext webContext(CommandContext context) {
    return new WebContext(
        context.environment(),
        context.processes(),
        context.workspaceOptions(),
        context.flags().trust,
        context.flags().profile,
        context::runs);
  }
}
