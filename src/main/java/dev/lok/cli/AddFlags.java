package dev.lok.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.lok.console.Columns;
import dev.lok.console.Line;
import dev.lok.console.Style;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.skill.Adding;
import dev.lok.skill.Library;
import dev.lok.skill.Listing;
import dev.lok.skill.Offer;
import dev.lok.skill.Selection;
import dev.lok.skill.store.Pin;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// What `skill add` and `workflow add` share.
final class AddFlags {
  private static final int MOST_NAMED = 10;

  @Parameters(
      paramLabel = "SOURCE",
      description =
          "owner/repo, a git URL, a folder, or a file or its URL. #REF picks a tag, branch or commit, and @NAME one of several.")
  private String source = "";

  @Option(
      names = "--all",
      order = 2,
      description = "Add all that the source has for its users, and leave out what is unfit.")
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
      description = "Back up whatever is in the way, and replace it.")
  private boolean force;

  @Option(
      names = "--accept-risk",
      order = 6,
      description = "Add it even if the scan finds something critical.")
  private boolean acceptRisk;

  @Option(
      names = "--dry-run",
      order = 7,
      description = "Show what would be added, and change nothing.")
  private boolean dryRun;

  @Mixin private final ScopeFlag scope = new ScopeFlag();

  /// Gets what the word on the command line stands for.
  @FunctionalInterface
  interface Fetcher {
    List<Listing> listings(Library library, String source) throws InterruptedException;
  }

  ExitCode run(
      Invocation invocation, Pin.Kind kind, List<String> names, ReachFlags agents, Fetcher fetcher)
      throws InterruptedException {
    if (all && !names.isEmpty()) {
      throw Diagnostic.error("--all and --" + Words.keyword(kind) + " both say what to add")
          .help("keep one")
          .refusal();
    }
    try (Library library = scope.open(invocation)) {
      if (list) {
        return list(invocation, fetcher.listings(library, source));
      }
      var selection = new Selection(names, all, alias, new OfferPicker(invocation));
      Adding.Outcome outcome =
          new Adding(library, agents.reach(force), acceptRisk, dryRun)
              .add(() -> fetcher.listings(library, source), selection);
      passedOver(outcome.passedOver()).forEach(library.observer()::warn);
      return new ReceiptReport(invocation, "", dryRun)
          .show(
              outcome.receipts(),
              json -> json.with("passed_over", Json.array(outcome.passedOver(), Offer::toJson)),
              List.of());
    }
  }

  /// One warning for each reason.
  private static List<Diagnostic> passedOver(List<Offer> offers) {
    return offers.stream()
        .collect(groupingBy(Offer::extra, TreeMap::new, mapping(Offer::path, toList())))
        .entrySet()
        .stream()
        .map(
            group -> {
              List<String> paths = group.getValue();
              return Diagnostic.warning(
                      "--all passes over what is "
                          + group.getKey()
                          + ": "
                          + paths.stream().limit(MOST_NAMED).collect(joining(", "))
                          + (paths.size() > MOST_NAMED
                              ? " and " + (paths.size() - MOST_NAMED) + " more, which --list shows"
                              : ""))
                  .help("to add one, name it: --skill ./" + paths.getFirst());
            })
        .toList();
  }

  private static ExitCode list(Invocation invocation, List<Listing> listings) {
    Listing listing = listings.getFirst();
    List<Offer> offers = listings.stream().flatMap(each -> each.offers().stream()).toList();
    var columns = new Columns();
    offers.forEach(
        offer ->
            columns.row(
                Line.of(Style.BOLD, Words.glimpse(offer.name(), 64)),
                Line.of(OfferPicker.describe(offer))));
    return invocation.show(
        Json.object()
            .with("source", listing.origin().source())
            .with("commit", listing.origin().commit())
            .with(listing.noun() + "s", Json.array(offers, Offer::toJson)),
        invocation.console().fitted(columns.lines()),
        ExitCode.DONE,
        Stream.concat(
                offers.stream().flatMap(offer -> offer.troubles().stream()),
                listings.stream().flatMap(each -> each.clashes().stream()))
            .toList());
  }
}
