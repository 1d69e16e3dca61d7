package dev.lok.cli.skill;

import static java.util.Objects.requireNonNullElse;

import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.ops.SkillPackage;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "pack", description = "Pack a skill into a reproducible .skill archive.")
@Example("lok skill pack release-notes -o release-notes.skill")
final class SkillPackCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "An installed skill.")
  private String name = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 1,
      description = "The archive to write. The default is NAME.skill.")
  private @Nullable String output;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    try (SkillLibrary library = scope.open(context)) {
      SkillPackage skillPackage = SkillPackage.of(library, name);
      Path file =
          context
              .environment()
              .resolve(requireNonNullElse(output, skillPackage.entry().folder() + ".skill"));
      if (Folders.resolved(file).startsWith(Folders.resolved(skillPackage.entry().place()))) {
        throw Diagnostic.error("the archive would become a part of the skill")
            .help("name a file outside it with -o")
            .usageError();
      }
      byte[] archive = skillPackage.archive();
      SafeWrites.replace(file, archive);
      return context.show(
          Json.object().with("file", file.toString()).with("sha256", Sha256.hex(archive)),
          List.of(
              Line.of(
                  "Wrote "
                      + context.environment().display(file)
                      + ", with "
                      + MessageText.count(skillPackage.content().files().size(), "file")
                      + ".")));
    }
  }
}
