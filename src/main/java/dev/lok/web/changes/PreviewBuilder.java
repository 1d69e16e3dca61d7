package dev.lok.web.changes;

import dev.lok.config.SkillSettings;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.json.Json;
import dev.lok.skill.EntrySelector;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SkillPolicy;
import dev.lok.skill.SourceEntries;
import dev.lok.web.page.Request;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/// Makes a preview from dry runs of the operations that would apply it. The dry runs accept every
/// risk, so that a risky skill is shown whole before the user decides.
final class PreviewBuilder {
  private final Request request;
  private final ChangeRequest change;
  private final LibraryOpener opener;
  private final ItemDescriber describer = new ItemDescriber();
  private final List<PreviewItem> items = new ArrayList<>();
  private final List<Json> choices = new ArrayList<>();

  PreviewBuilder(Request request, ChangeRequest change) {
    this.request = request;
    this.change = change;
    this.opener = new LibraryOpener(request, change.global());
  }

  Preview build() throws InterruptedException {
    try (SkillLibrary library = opener.open()) {
      switch (change.kind()) {
        case ADD -> {
          for (int source = 0; source < change.skills().size(); source++) {
            addFrom(source, library);
          }
          refuseNamesakes();
        }
        case UPDATE -> tryOut(new Batch.Update(change.skills(), change.force()), library);
        case REMOVE -> tryOut(new Batch.Remove(change.skills()), library);
        case ENABLE, DISABLE, SWITCH -> {
          for (Batch batch : new SwitchPlanner(library).plan(change)) {
            tryOut(batch, library);
          }
        }
      }
      return new Preview(
          change,
          List.copyOf(items),
          List.copyOf(choices),
          opener.warnings(),
          // Each card names its own backups, and says whether its skill is added.
          opener.notes().stream()
              .filter(
                  note ->
                      !note.endsWith(" would be backed up") && !note.equals("Nothing was added."))
              .toList(),
          policy(library.policy()),
          new AtomicReference<>(Preview.State.OPEN));
    }
  }

  private void addFrom(int index, SkillLibrary library) throws InterruptedException {
    var whole = new Batch.Add(change.skills().get(index), Map.of());
    List<SourceEntries> listings;
    try {
      listings = opener.resolver(library).listings(whole.source());
    } catch (DiagnosticException e) {
      items.add(
          PreviewItem.refused(whole, Batch.WHOLE_SOURCE, whole.shownSource(), e.diagnostics()));
      return;
    }
    var choice = new SourceChoice(index, listings.getFirst().sourceEntries());
    List<String> picks = change.picksOf(index);
    if (listings.size() > 1 || !EntrySelector.needsChoice(listings.getFirst())) {
      tryOut(whole, library);
    } else if (picks.isEmpty()) {
      var list = new ArrayList<>(List.of("skill"));
      list.addAll(whole.words(List.of(), List.of("--list")));
      choices.add(
          choice
              .toJson()
              .with("source", whole.shownSource())
              .with("command", request.context().command(list)));
    } else {
      tryOut(new Batch.Add(whole.source(), choice.picked(picks)), library);
    }
  }

  private void tryOut(Batch batch, SkillLibrary library) throws InterruptedException {
    tryOut(batch, batch.names(), library);
  }

  /// One name that fails stops the whole command, so a failure is narrowed down by halves.
  private void tryOut(Batch batch, List<String> names, SkillLibrary library)
      throws InterruptedException {
    try {
      items.addAll(dryRun(batch, names, library));
    } catch (DiagnosticException e) {
      if (names.isEmpty()) {
        throw e;
      } else if (names.size() == 1) {
        String name = names.getFirst();
        String title = batch instanceof Batch.Add add && name.isEmpty() ? add.shownSource() : name;
        items.add(PreviewItem.refused(batch, name, title, e.diagnostics()));
        return;
      }
      int middle = names.size() / 2;
      for (List<String> half :
          List.of(names.subList(0, middle), names.subList(middle, names.size()))) {
        try (SkillLibrary fresh = opener.open()) {
          tryOut(batch, half, fresh);
        }
      }
    }
  }

  private List<PreviewItem> dryRun(Batch batch, List<String> names, SkillLibrary library)
      throws InterruptedException {
    var found = new ArrayList<PreviewItem>();
    var observer = new ChangeObserver(observed -> found.add(describer.describe(batch, observed)));
    List<OperationResult> results =
        batch.run(names, new Batch.Run(library, opener, true, true, observer));
    Set<String> reviewed = Set.copyOf(found.stream().map(PreviewItem::title).toList());
    Set<String> returned =
        Set.copyOf(results.stream().map(result -> result.entry().name()).toList());
    // A collection is added whole or not at all. After a failure its results lack the rest.
    found.replaceAll(
        item ->
            item.name().equals(Batch.WHOLE_SOURCE)
                    && item.changes()
                    && !returned.contains(item.title())
                ? item.refusedFor(
                    Diagnostic.error("it is added only together with a skill that cannot be added")
                        .help("add it by itself"))
                : item);
    for (OperationResult result : results) {
      String name = result.entry().name();
      if (result.state().code() != ExitCode.DONE && !reviewed.contains(name)) {
        found.add(PreviewItem.refused(batch, name, name, result.problems()));
      }
    }
    return found;
  }

  /// Each source's dry run starts from the same library, so none sees a name that another takes.
  private void refuseNamesakes() {
    var taken = new HashSet<>();
    items.replaceAll(
        item ->
            item.changes() && !taken.add(item.place())
                ? item.refusedFor(
                    Diagnostic.error("two of the skills would be called `" + item.title() + "`")
                        .help("add this one in a terminal, with --as NAME"))
                : item);
  }

  private static Json policy(SkillPolicy policy) {
    List<SkillSettings> settings = List.of(policy.user(), policy.merged());
    return Json.object()
        .with("warnings_block", policy.failsOnWarning())
        .with(
            "allowed",
            Json.array(
                settings.stream()
                    .flatMap(each -> Stream.ofNullable(each.allowedSources()))
                    .distinct()
                    .toList(),
                Json::strings));
  }
}
