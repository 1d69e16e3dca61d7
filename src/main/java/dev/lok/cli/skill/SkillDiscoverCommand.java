package dev.lok.cli.skill;

import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import dev.lok.skill.content.Change;
import dev.lok.skill.content.FileHashes;
import dev.lok.skill.discover.DiscoveredSkill;
import dev.lok.skill.discover.SkillDiscovery;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "discover",
    description = "List the skills in every project below a folder, and which copies differ.")
@Example("lok skill discover ~/code")
final class SkillDiscoverCommand implements Subcommand {
  private static final int MOST_CHANGES = 3;

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "The folder to search. The default is the current one.")
  private String folder = ".";

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    Path top = Folders.resolved(context.environment().resolve(folder));
    if (!Files.isDirectory(top)) {
      throw Diagnostic.error(folder + " is not a folder")
          .help("name the folder that holds your projects")
          .usageError();
    }
    SkillDiscovery.Result result = SkillDiscovery.below(top);
    var lines = new ArrayList<Line>();
    result.skills().forEach(skill -> lines.addAll(lines(skill, top)));
    return context.show(
        Json.object()
            .with("skills", Json.array(result.skills(), DiscoveredSkill::toJson))
            .with(
                "skipped",
                Json.array(
                    result.skipped(),
                    one ->
                        Json.object()
                            .with("path", one.path().toString())
                            .with("reason", one.reason()))),
        lines.isEmpty() ? List.of(Line.of("No skills were found below " + folder)) : lines,
        ExitCode.DONE,
        result.skipped().stream()
            .map(one -> Diagnostic.warning(shown(one.path(), top) + " is skipped: " + one.reason()))
            .toList());
  }

  private static List<Line> lines(DiscoveredSkill skill, Path top) {
    int count = skill.copies().size();
    Line title = Line.of(Style.BOLD, MessageText.glimpse(skill.name(), 64));
    if (skill.versions() > 1) {
      title = title.add(Style.CAUTION, "  " + count + " copies, " + skill.versions() + " versions");
    } else if (count > 1) {
      title = title.add(Style.DIM, "  " + count + " copies, all the same");
    }
    FileHashes base = skill.commonest().files();
    var columns = new Columns();
    for (DiscoveredSkill.Copy copy : skill.copies()) {
      columns.row(
          Line.of("  " + shown(copy.location(), top)),
          Line.of(Style.DIM, copy.files().digest().substring(0, 8)),
          Line.of(Style.CAUTION, summary(copy.files().changesSince(base))));
    }
    var lines = new ArrayList<>(List.of(title));
    lines.addAll(columns.lines());
    return lines;
  }

  private static String summary(List<Change> changes) {
    return MessageText.firstOf(
        changes.stream()
            .map(change -> change.path() + " " + MessageText.keyword(change.kind()))
            .toList(),
        MOST_CHANGES);
  }

  private static String shown(Path path, Path top) {
    return path.equals(top) ? "." : top.relativize(path).toString();
  }
}
