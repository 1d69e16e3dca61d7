package dev.lok.cli.ask;

import dev.lok.cli.shared.BuiltInRequest;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.RunPresenter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "conduct",
    description = "Have one backend lead a task and delegate parts of it to the others.")
@Example("lok conduct \"Find out why the build is slow\" --conductor claude")
public final class ConductCommand extends TaskCommand {
  @Option(
      names = "--conductor",
      paramLabel = "NAME",
      order = 1,
      description = "The backend that leads. The default is the first backend.")
  private @Nullable String conductor;

  @Override
  BuiltInRequest workflow(CommandContext context, RunPresenter report) {
    if (conductor != null) {
      context.choose(
          Stream.concat(
                  Stream.of(conductor),
                  context.workspace().forTask("conduct").backends().usable().stream())
              .distinct()
              .toList());
    }
    return new BuiltInRequest("conduct");
  }
}
