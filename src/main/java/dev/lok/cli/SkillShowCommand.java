package dev.lok.cli;

import static java.util.stream.Collectors.joining;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.skill.Holding;
import dev.lok.skill.Library;
import dev.lok.skill.Summary;
import dev.lok.skill.source.Origin;
import dev.lok.skill.spec.SkillFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Show a skill: its source, its files and its text.")
final class SkillShowCommand implements Subcommand {
  private static final int MOST_FILES = 12;

  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description = "A skill of the project, or else one of your own.")
  private String name = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "Show this file of it.")
  private @Nullable String file;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  @Override
  public ExitCode run(Invocation invocation) {
    try (Library library = scope.open(invocation)) {
      if (!library.shelf().global() && !library.has(name)) {
        try (Library own = invocation.library(library.workspace(), true, false)) {
          if (own.has(name)) {
            return show(own, invocation);
          }
        }
      }
      return show(library, invocation);
    }
  }

  private ExitCode show(Library library, Invocation invocation) {
    Holding holding = library.named(List.of(name)).getFirst();
    if (file != null) {
      String text = holding.text(file);
      return invocation.show(
          Json.object().with("name", holding.name()).with("file", file).with("text", text),
          List.of(Line.of(text.replaceFirst("\n\\z", ""))));
    }
    Summary summary = Summary.of(holding, library, library.machine(List.of()));
    List<String> files = holding.files();
    String body = holding.skillFile().map(SkillFile::body).orElse("");
    var lines =
        new ArrayList<>(
            List.of(
                Line.of(Style.BOLD, SkillMarks.title(holding)),
                Line.of(summary.description()),
                Line.EMPTY));
    lines.addAll(facts(summary, files, invocation.environment()));
    lines.addAll(body.isEmpty() ? List.of() : List.of(Line.EMPTY, Line.of(body)));
    return invocation.show(
        summary
            .toJson()
            .with("status", "ok")
            .with("preflight", Words.keyword(summary.fitness().status()))
            .with("files", Json.strings(files))
            .with("body", body),
        lines);
  }

  private static List<Line> facts(Summary summary, List<String> files, Environment environment) {
    var facts = new Columns().row(label("state"), SkillMarks.state(summary.state()));
    Origin origin = summary.holding().origin();
    if (origin != null) {
      facts.row(
          label("source"),
          Line.of(origin.label() + (origin.path().isEmpty() ? "" : ", " + origin.path())));
    }
    String agents = summary.agents().isEmpty() ? "none" : String.join(", ", summary.agents());
    String more = files.size() > MOST_FILES ? ", and " + (files.size() - MOST_FILES) + " more" : "";
    return facts
        .row(label("check"), SkillMarks.fitness(summary.fitness()))
        .row(label("place"), Line.of(environment.display(summary.holding().place())))
        .row(label("agents"), Line.of(agents))
        .row(
            label("files"), Line.of(files.stream().limit(MOST_FILES).collect(joining(", ")) + more))
        .lines();
  }

  private static Line label(String text) {
    return Line.of(Style.DIM, text);
  }
}
