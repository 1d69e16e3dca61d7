package dev.lok.cli;

import static java.util.Objects.requireNonNullElse;

import dev.lok.console.Line;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.skill.Library;
import dev.lok.skill.Parcel;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "pack",
    description = "Write a skill as a .skill archive, the same bytes each time.")
final class SkillPackCommand implements Subcommand {
  @Parameters(paramLabel = "NAME", description = "An installed skill.")
  private String name = "";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 1,
      description = "By default NAME.skill.")
  private @Nullable String output;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) throws InterruptedException {
    try (Library library = scope.open(invocation)) {
      Parcel parcel = Parcel.of(library, name);
      Path file =
          invocation
              .environment()
              .resolve(requireNonNullElse(output, parcel.holding().folder() + ".skill"));
      if (Folders.resolved(file).startsWith(Folders.resolved(parcel.holding().place()))) {
        throw Diagnostic.error("the archive would become a part of the skill")
            .help("name a file outside it with -o")
            .refusal();
      }
      byte[] archive = parcel.archive();
      SafeWrites.replace(file, archive);
      return invocation.show(
          Json.object().with("file", file.toString()).with("sha256", Sha256.hex(archive)),
          List.of(
              Line.of(
                  "Wrote "
                      + invocation.environment().display(file)
                      + ", with "
                      + Words.count(parcel.content().files().size(), "file")
                      + ".")));
    }
  }
}
