package dev.lok.cli.library;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.lok.cli.shared.CommandContext;
import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.git.RemoteUrl;
import dev.lok.json.Json;
import dev.lok.process.TaskScope;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.LinkOptions;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.SourceEntry;
import dev.lok.skill.ops.AddOperation;
import dev.lok.skill.source.SourceSpec;
import dev.lok.skill.store.LockEntry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The flags and the work that `skill add` and `workflow add` share.
public final class AddFlags {
  private static final int MOST_NAMED = 10;

  @Parameters(
      paramLabel = "SOURCE",
      arity = "1..*",
      description =
          "Where to fetch from: owner/repo, a git URL, a folder, a file or a file's URL. Add #REF to pick a tag, branch or commit. Add @NAME to pick one item of several.")
  private List<String> sources = new ArrayList<>();

  @Option(
      names = "--all",
      order = 2,
      description =
          "Add everything that the source offers to its users. Items that fail a check are left out.")
  private boolean all;

  @Option(
      names = {"-l", "--list"},
      order = 3,
      description = "Show what the source has, and add nothing.")
  private boolean list;

  @Option(
      names = "--as",
      paramLabel = "NAME",
      order = 4,
      description = "Add it under another name.")
  private @Nullable String alias;

  @Option(
      names = "--force",
      order = 5,
      description = "Replace existing files of the same name, after backing them up.")
  private boolean force;

  @Mixin private final AcceptRiskFlag risk = new AcceptRiskFlag();

  @Option(
      names = "--dry-run",
      order = 7,
      description = "Show what would be added, and change nothing.")
  private boolean dryRun;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  /// Fetches the sources that the SOURCE argument names.
  @FunctionalInterface
  public interface Fetcher {
    List<SourceEntries> listings(SkillLibrary library, String source) throws InterruptedException;
  }

  public ExitCode run(
      CommandContext context,
      LockEntry.Kind kind,
      List<String> names,
      LinkFlags agents,
      Fetcher fetcher)
      throws InterruptedException {
    return run(context, kind, names, agents, false, fetcher);
  }

  /// Adds from the sources. With `live`, the store links to their folders and holds no copy.
  public ExitCode run(
      CommandContext context,
      LockEntry.Kind kind,
      List<String> names,
      LinkFlags agents,
      boolean live,
      Fetcher fetcher)
      throws InterruptedException {
    LinkOptions options = agents.options(force).forAdding(live);
    requireFlagsFit(kind, options);
    if (all && !names.isEmpty()) {
      throw Diagnostic.error(
              "--all and --" + MessageText.keyword(kind) + " cannot be used together")
          .help("keep one of them")
          .usageError();
    }
    try (SkillLibrary library = scope.open(context)) {
      if (list) {
        return list(context, fetcher.listings(library, sources.getFirst()));
      }
      var selection = new EntrySelector(names, all, alias, new SkillPicker(context));
      var fetches = new LinkedHashMap<String, TaskScope.Task<List<SourceEntries>>>();
      for (String source : sources) {
        fetches.put(
            RemoteUrl.parse(source).map(RemoteUrl::withoutCredentials).orElse(source),
            () -> live ? List.of(liveFolder(library, source)) : fetcher.listings(library, source));
      }
      var operation = new AddOperation(library, options, risk.isAccepted(), dryRun);
      AddOperation.Outcome outcome =
          sources.size() == 1
              ? operation.add(fetches.firstEntry().getValue(), selection)
              : operation.addSeveral(kind, fetches, selection);
      passedOver(outcome.passedOver(), kind).forEach(library.listener()::warn);
      return new SkillResultPrinter(context, "", dryRun)
          .show(
              outcome.results(),
              json ->
                  json.with("passed_over", Json.array(outcome.passedOver(), SourceEntry::toJson)),
              List.of());
    }
  }

  private void requireFlagsFit(LockEntry.Kind kind, LinkOptions options) {
    if (options.live() && kind != LockEntry.Kind.SKILL) {
      throw Diagnostic.error("only a skill can be live").help("leave out --live").usageError();
    }
    if (sources.size() > 1 && (list || alias != null)) {
      throw Diagnostic.error(
              (list ? "--list" : "--as") + " takes one source, and there are " + sources.size())
          .help("run the command once for each")
          .usageError();
    }
    if (options.live() && options.copy()) {
      throw Diagnostic.error("--live and --copy cannot be used together")
          .help("a copy would not follow the folder; keep one of them")
          .usageError();
    }
  }

  private static SourceEntries liveFolder(SkillLibrary library, String source)
      throws InterruptedException {
    SourceSpec spec = SourceSpec.parse(source, library.environment());
    if (spec.way() != SourceSpec.Way.LOCAL || !Files.isDirectory(Path.of(spec.address()))) {
      throw Diagnostic.error(
              "--live needs a folder on this disk, and " + spec.publicAddress() + " is not one")
          .help("clone or unpack it, and give the folder's path without a #REF")
          .usageError();
    }
    return SourceEntries.of(library, LockEntry.Kind.SKILL, source);
  }

  /// Warns about what `--all` skipped, once for each reason.
  private static List<Diagnostic> passedOver(List<SourceEntry> sourceEntries, LockEntry.Kind kind) {
    return sourceEntries.stream()
        .collect(groupingBy(SourceEntry::extra, TreeMap::new, mapping(SourceEntry::path, toList())))
        .entrySet()
        .stream()
        .map(
            group -> {
              List<String> paths = group.getValue();
              return Diagnostic.warning(
                      "--all passes over what is "
                          + group.getKey()
                          + ": "
                          + MessageText.firstOf(paths, MOST_NAMED)
                          + (paths.size() > MOST_NAMED ? ", which --list shows" : ""))
                  .help(
                      "to add one, name it: --"
                          + MessageText.keyword(kind)
                          + " ./"
                          + paths.getFirst());
            })
        .toList();
  }

  private static ExitCode list(CommandContext context, List<SourceEntries> listings) {
    SourceEntries listing = listings.getFirst();
    List<SourceEntry> sourceEntries =
        listings.stream().flatMap(each -> each.sourceEntries().stream()).toList();
    var columns = new Columns();
    sourceEntries.forEach(
        sourceEntry ->
            columns.row(
                Line.of(Style.BOLD, MessageText.glimpse(sourceEntry.name(), 64)),
                Line.of(SkillPicker.describe(sourceEntry))));
    return context.show(
        Json.object()
            .with("source", listing.origin().source())
            .with("commit", listing.origin().commit())
            .with(listing.noun() + "s", Json.array(sourceEntries, SourceEntry::toJson)),
        context.console().fitted(columns.lines()),
        ExitCode.DONE,
        Stream.concat(
                sourceEntries.stream().flatMap(sourceEntry -> sourceEntry.troubles().stream()),
                listings.stream().flatMap(each -> each.clashes().stream()))
            .toList());
  }
}
