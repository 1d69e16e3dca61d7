package dev.lok.cli.hub;

import static java.util.Objects.requireNonNull;

import dev.lok.cli.library.PushFlag;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.TrustPrompt;
import dev.lok.cli.view.StatusSymbols;
import dev.lok.config.Hub;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.engine.event.Status;
import dev.lok.hub.HubConfigEditor;
import dev.lok.hub.RegistryFile;
import dev.lok.hub.SelectedHubs;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.project.Workspace;
import dev.lok.secret.Secrets;
import dev.lok.skill.SkillLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "hub",
    description = "Manage hubs, the places where you search for skills and publish them.",
    subcommands = {
      HubCommand.Add.class,
      HubCommand.ListAll.class,
      HubCommand.Remove.class,
      HubCommand.Test.class,
      HubCommand.Init.class,
      HubCommand.Index.class
    })
@Example("lok hub list")
public final class HubCommand {
  @Command(name = "add", description = "Check that a hub can be read, and add it to your config.")
  @Example("lok hub add team git@example.com:acme/skills.git")
  static final class Add implements Subcommand {
    @Parameters(
        index = "0",
        paramLabel = "NAME",
        description = "A name of your choice for the hub.")
    private String name = "";

    @Parameters(
        index = "1",
        paramLabel = "URL",
        description =
            "A git repository, a registry, a site with a .well-known index, or an organisation.")
    private String url = "";

    @Option(
        names = "--kind",
        paramLabel = "KIND",
        order = 1,
        description =
            "The type of hub: git, registry, well_known, gitea, github or github_search. By default lok detects it.")
    private @Nullable String kind;

    @Option(
        names = "--token-env",
        paramLabel = "NAME",
        order = 3,
        description = "The environment variable that holds a token for the hub's API.")
    private String tokenEnv = "";

    @Mixin private final PushFlag push = new PushFlag();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      if (!tokenEnv.matches("|[A-Z_][A-Z\\d_]*")) {
        throw Diagnostic.error("--token-env takes the name of an environment variable")
            .help("write it like GITEA_TOKEN, and not the token itself")
            .usageError();
      }
      try (SkillLibrary library = open(context)) {
        HubConfigEditor.Added added =
            new HubConfigEditor(library, ownConfig(context))
                .add(
                    new Hub(
                        name,
                        url,
                        kind == null
                            ? null
                            : TypoSuggester.choice(
                                "--kind", kind.replace('-', '_'), Hub.Kind.class),
                        push.mode(),
                        tokenEnv,
                        Hub.DEFAULT_TOPIC));
        return context.show(
            Json.object().with("hub", toJson(added.hub())),
            List.of(
                Line.of(
                    "Added hub `"
                        + name
                        + "` ("
                        + MessageText.keyword(requireNonNull(added.hub().kind()))
                        + (added.skills() < 0
                            ? ""
                            : ", " + MessageText.count(added.skills(), "skill"))
                        + ") to "
                        + context.environment().display(ownConfig(context))
                        + ".")));
      }
    }
  }

  @Command(name = "list", description = "List the hubs.")
  @Example("lok hub list")
  static final class ListAll implements Subcommand {
    @Override
    public ExitCode run(CommandContext context) {
      Workspace workspace = context.workspace();
      try (SkillLibrary library = context.library(workspace, false, true)) {
        List<Hub> hubs =
            SelectedHubs.of(
                    library, workspace.config().sharing(), context.flags().profile, List.of())
                .all();
        var columns = new Columns();
        hubs.forEach(
            hub ->
                columns.row(
                    Line.of(Style.BOLD, hub.name()),
                    Line.of(Style.DIM, hub.toTable().get("kind").string()),
                    Line.of(Secrets.maskSettings(hub.url())),
                    Line.of(Style.DIM, hub.toTable().get("push_mode").string())));
        return context.show(
            Json.object().with("hubs", Json.array(hubs, HubCommand::toJson)),
            hubs.isEmpty()
                ? List.of(Line.of("There is no hub. `lok hub add NAME URL` adds one."))
                : columns.lines());
      }
    }
  }

  @Command(
      name = "remove",
      description = "Remove a hub from your config. Its skills stay installed.")
  @Example("lok hub remove team")
  static final class Remove implements Subcommand {
    @Parameters(paramLabel = "NAME", description = "The hub to remove.")
    private String name = "";

    @Override
    public ExitCode run(CommandContext context) {
      Workspace workspace = context.workspace();
      try (SkillLibrary library = context.library(workspace, false, true)) {
        new HubConfigEditor(library, ownConfig(context))
            .remove(
                SelectedHubs.of(library, workspace.config().sharing(), null, List.of(name))
                    .all()
                    .getFirst());
        return context.show(
            Json.object().with("removed", name), List.of(Line.of("Removed hub `" + name + "`.")));
      }
    }
  }

  @Command(name = "test", description = "Check that hubs can be read.")
  @Example("lok hub test team")
  static final class Test implements Subcommand {
    @Parameters(paramLabel = "NAME", description = "The hubs to check. The default is all of them.")
    private List<String> names = new ArrayList<>();

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      try (SkillLibrary library = open(context)) {
        List<SelectedHubs.Reading> readings =
            new TrustPrompt(context).hubs(library, names, false).read("skill", false);
        if (readings.isEmpty()) {
          throw Diagnostic.error("there is no hub to test")
              .help("`lok hub add NAME URL` adds one")
              .usageError();
        }
        var columns = new Columns();
        readings.forEach(
            each ->
                columns.row(
                    StatusSymbols.sign(each.problem() == null ? Status.OK : Status.FAILED)
                        .add(Style.BOLD, each.hub().name()),
                    Line.of(
                        each.problem() == null
                            ? MessageText.count(each.entries().size(), "skill")
                            : "failed")));
        List<Diagnostic> problems =
            readings.stream()
                .flatMap(each -> Stream.ofNullable(each.problem()))
                .map(problem -> problem.as(Diagnostic.Severity.ERROR))
                .toList();
        return context.show(
            Json.object()
                .with(
                    "hubs",
                    Json.array(
                        readings,
                        each ->
                            toJson(each.hub())
                                .with("ok", each.problem() == null)
                                .with("skills", each.entries().size()))),
            columns.lines(),
            problems.isEmpty() ? ExitCode.DONE : ExitCode.FAILED,
            problems);
      }
    }
  }

  @Command(name = "init", description = "Set up a folder as a hub that is kept in git.")
  @Example("lok hub init skills-hub")
  static final class Init implements Subcommand {
    @Parameters(
        paramLabel = "DIR",
        arity = "0..1",
        description = "The folder to set up. The default is the current folder.")
    private String folder = ".";

    @Override
    public ExitCode run(CommandContext context) throws InterruptedException {
      try (SkillLibrary library = open(context)) {
        Path place = context.environment().resolve(folder);
        return listed(
            context,
            place,
            RegistryFile.init(place, library),
            " Commit and push it, and share its address.");
      }
    }
  }

  @Command(name = "index", description = "Rebuild a hub's registry.json from the skills in it.")
  @Example("lok hub index")
  static final class Index implements Subcommand {
    @Parameters(
        paramLabel = "DIR",
        arity = "0..1",
        description = "A clone of the hub. The default is the current folder.")
    private String folder = ".";

    @Override
    public ExitCode run(CommandContext context) {
      try (SkillLibrary library = open(context)) {
        Path place = context.environment().resolve(folder);
        return listed(context, place, RegistryFile.index(place, library), "");
      }
    }
  }

  private static ExitCode listed(CommandContext context, Path folder, int skills, String next) {
    Path file = folder.resolve("registry.json");
    return context.show(
        Json.object().with("file", file.toString()).with("skills", skills),
        List.of(
            Line.of(
                context.environment().display(file)
                    + " lists "
                    + MessageText.count(skills, "skill")
                    + "."
                    + next)));
  }

  /// The config file that hubs are written to.
  private static Path ownConfig(CommandContext context) {
    Environment environment = context.environment();
    String named = context.flags().config;
    return named == null
        ? environment.directories().configHome().resolve("lok/lok.toml")
        : environment.resolve(named);
  }

  private static SkillLibrary open(CommandContext context) {
    return context.library(context.workspace(), false, false);
  }

  private static Json.Obj toJson(Hub hub) {
    return Json.object()
        .with("name", hub.name())
        .with("url", Secrets.maskSettings(hub.url()))
        .with("kind", hub.toTable().get("kind"))
        .with("push_mode", hub.toTable().get("push_mode"));
  }
}
