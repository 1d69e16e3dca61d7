package dev.lok.cli.setup;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.lok.backend.BackendRegistry;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.config.BackendSettings;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(
    name = "backends",
    description = "List the backends: the agent CLIs and HTTP models that lok can call.")
@Example("lok backends --json")
public final class BackendsCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    BackendRegistry backends = context.workspace().backends();
    List<String> defaults = backends.defaults();
    var json = new ArrayList<Json>();
    var columns = new Columns();
    for (BackendSettings backend : backends.all()) {
      String command =
          switch (backend.target()) {
            case BackendSettings.UnreadableAddress address ->
                "(" + address.problem().message() + ")";
            case BackendSettings.Server server -> Secrets.maskSettings(server.url().toString());
            case BackendSettings.Program program -> program.command();
          };
      boolean isDefault = defaults.contains(backend.name());
      boolean lacking = backends.lack(backend.name()).isPresent();
      json.add(
          Json.object()
              .with("name", backend.name())
              .with("kind", backend.kind())
              .with("command", command)
              .with("model", backend.model())
              .with("enabled", backend.enabled())
              .with("installed", !lacking)
              .with("default", isDefault)
              .with("untried", backend.preset().isUntried()));
      String notes =
          Stream.of(
                  isDefault ? "default" : "",
                  !backend.enabled() ? "disabled" : lacking ? "not installed" : "",
                  backend.preset().isUntried() ? "untried" : "")
              .filter(note -> !note.isEmpty())
              .collect(joining(", "));
      columns.row(
          Line.of(lacking ? Style.DIM : Style.BOLD, backend.name()),
          Line.of(Style.DIM, backend.kind()),
          Line.of(command),
          Line.of(requireNonNullElse(backend.model(), "")),
          Line.of(isDefault && !lacking ? Style.GOOD : Style.DIM, notes));
    }
    return context.show(Json.object().with("backends", new Json.Arr(json)), columns.lines());
  }
}
