package dev.lok.cli.setup;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.config.Setting;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import picocli.CommandLine.Command;

@Command(
    name = "config",
    description = "Show the settings in effect, and the file that each comes from.")
@Example("lok config")
public final class ConfigCommand implements Subcommand {
  @Override
  public ExitCode run(CommandContext context) {
    var json = new ArrayList<Json>();
    var columns = new Columns();
    for (Setting setting : Setting.all(context.workspace().files())) {
      Span origin = setting.origin();
      json.add(
          Json.object()
              .with("key", setting.key())
              .with("value", setting.value())
              .with("file", origin.file().name())
              .with("line", origin.line()));
      columns.row(
          Line.of(Style.BOLD, setting.key()).add(" = " + TomlText.value(setting.value())),
          Line.of(Style.DIM, "# " + origin.file().name() + ":" + origin.line()));
    }
    return context.show(Json.object().with("settings", new Json.Arr(json)), columns.lines());
  }
}
