package dev.lok.cli.skill;

import dev.lok.cli.library.HubFlag;
import dev.lok.cli.library.ScopeFlag;
import dev.lok.cli.library.ScoreView;
import dev.lok.cli.library.SkillLabels;
import dev.lok.cli.shared.CommandContext;
import dev.lok.cli.shared.Example;
import dev.lok.cli.shared.Subcommand;
import dev.lok.cli.shared.TrustPrompt;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.hub.HubEntry;
import dev.lok.hub.SkillNameResolver;
import dev.lok.hub.result.SkillRating;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.compat.CompatibilityReport;
import dev.lok.skill.fetched.FetchedSkill;
import dev.lok.skill.ops.SkillSummary;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.AgentChoice;
import dev.lok.skill.store.LockEntry;
import dev.lok.workflow.SkillReferences;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "show",
    description = "Show a skill, installed or not: its source, score, files and text.")
@Example("lok skill show pdf")
final class SkillShowCommand implements Subcommand {
  private static final int MOST_FILES = 12;

  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description =
          "A skill's name, or a source such as owner/repo@NAME. lok looks for a name in the project, then among your global skills, then in your hubs.")
  private String name = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "Show this file of the skill.")
  private @Nullable String file;

  @Mixin private final ScopeFlag scope = new ScopeFlag();
  @Mixin private final HubFlag hubs = new HubFlag();

  @Override
  public ExitCode run(CommandContext context) throws InterruptedException {
    try (SkillLibrary library = scope.open(context)) {
      if (hubs.isGiven()) {
        return showUninstalled(library, context);
      } else if (library.has(name)) {
        return showInstalled(library, context);
      }
      try (SkillLibrary own = context.library(library.workspace(), true, false)) {
        if (own.has(name)) {
          return showInstalled(own, context);
        }
      }
      return showUninstalled(library, context);
    }
  }

  private ExitCode showInstalled(SkillLibrary library, CommandContext context) {
    LibraryEntry entry = library.named(List.of(name)).getFirst();
    if (file != null) {
      return showFile(entry, file, context);
    }
    SkillSummary summary = SkillSummary.of(entry, library, library.machine(List.of()));
    return show(
        entry,
        summary.toJson(),
        summary.report(),
        facts(summary, context.environment()),
        SkillRating.ofInstalled(entry, library).orElse(null),
        context);
  }

  private ExitCode showUninstalled(SkillLibrary library, CommandContext context)
      throws InterruptedException {
    HubEntry listed = null;
    SourceEntries listing;
    if (SkillReferences.isSource(name) && !hubs.isGiven()) {
      listing = SourceEntries.of(library, LockEntry.Kind.SKILL, name);
    } else {
      // A person sees the source with the text. An agent would go straight on to follow the text.
      boolean isPerson = context.flags().agent == null;
      SkillNameResolver resolver =
          hubs.resolver(context, library, new SkillNameResolver.PublicUse(false, _ -> isPerson));
      listed = resolver.find(name).orElseThrow(() -> nowhere(library, resolver));
      listing = resolver.fetchForUse(listed, new TrustPrompt(context));
    }
    FetchedSkill skill = FetchedSkill.of(library, listing);
    LibraryEntry entry = skill.entry();
    if (file != null) {
      return showFile(entry, file, context);
    }
    CompatibilityReport report = entry.compatibility(library.machine(List.of()));
    return show(
        entry,
        report
            .addedTo(entry.toJson().withAll(skill.toJson()))
            .with("description", entry.skillFile().map(SkillFile::summary).orElse(""))
            .with("state", "not_installed")
            .with("agents", Json.strings(List.of()))
            .with("hub", listed == null ? null : listed.hub()),
        report,
        new Columns()
            .row(label("state"), Line.of("not installed"))
            .row(label("source"), source(skill.origin()))
            .row(label("check"), SkillLabels.compatibility(report)),
        SkillRating.ofFetched(skill, listing, listed, library),
        context);
  }

  private DiagnosticException nowhere(SkillLibrary library, SkillNameResolver resolver) {
    String place = library.paths().global() ? "among your own skills" : "in this project";
    return Diagnostic.error(
            "there is nothing called `"
                + name
                + "` "
                + place
                + (resolver.hubs().get().all().isEmpty() ? "" : " or in your hubs"))
        .help(
            TypoSuggester.suggestion(
                    name, library.entries().stream().map(LibraryEntry::name).toList())
                .orElse(
                    "`lok skill list` shows your skills, and `lok skill search WORDS` finds others"))
        .usageError();
  }

  private static ExitCode showFile(LibraryEntry entry, String file, CommandContext context) {
    String text = entry.text(file);
    return context.show(
        Json.object().with("name", entry.name()).with("file", file).with("text", text),
        List.of(Line.of(text.replaceFirst("\n\\z", ""))));
  }

  private static ExitCode show(
      LibraryEntry entry,
      Json.Obj json,
      CompatibilityReport report,
      Columns facts,
      @Nullable SkillRating rating,
      CommandContext context) {
    List<String> files = entry.files();
    String body = entry.definition().map(SkillFile::body).orElse("");
    var lines =
        new ArrayList<>(
            List.of(
                Line.of(Style.BOLD, SkillLabels.title(entry)),
                Line.of(json.get("description").string()),
                Line.EMPTY));
    lines.addAll(
        facts.row(label("files"), Line.of(MessageText.firstOf(files, MOST_FILES))).lines());
    lines.addAll(rating == null ? List.of() : new ScoreView(rating).lines());
    lines.addAll(body.isEmpty() ? List.of() : List.of(Line.EMPTY, Line.of(body)));
    return context.show(
        json.withAll(rating == null ? Json.object() : rating.toJson())
            .with("status", "ok")
            .with("preflight", MessageText.keyword(report.status()))
            .with("files", Json.strings(files))
            .with("body", body),
        lines);
  }

  private static Columns facts(SkillSummary summary, Environment environment) {
    var facts = new Columns().row(label("state"), SkillLabels.state(summary.state()));
    LockedSource origin = summary.entry().origin();
    if (origin != null) {
      facts.row(label("source"), source(origin));
    }
    AgentChoice choice = summary.entry().agentChoice();
    String agents = summary.agents().isEmpty() ? "none" : String.join(", ", summary.agents());
    // Only a skill declares what it needs, so nothing else has been checked.
    if (summary.entry().kind() == LockEntry.Kind.SKILL) {
      facts.row(label("check"), SkillLabels.compatibility(summary.report()));
    }
    return facts
        .row(label("place"), Line.of(environment.display(summary.entry().place())))
        .row(
            label("agents"),
            Line.of(agents + (choice.isMade() ? " (" + choice.label() + ")" : "")));
  }

  private static Line source(LockedSource origin) {
    return Line.of(origin.label() + (origin.path().isEmpty() ? "" : ", " + origin.path()));
  }

  private static Line label(String text) {
    return Line.of(Style.DIM, text);
  }
}
