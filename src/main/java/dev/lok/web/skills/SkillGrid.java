package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.OperationResult;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.compat.CompatibilityChecker;
import dev.lok.skill.compat.CompatibilityReport;
import dev.lok.skill.ops.VerifyOperation;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/// The grid of skills by agents. Only the rows of one page are examined, unless a filter needs
/// more.
final class SkillGrid {
  private static final int ROWS = 50;

  /// The states by which the grid can be filtered.
  private enum Filter {
    ANY("Any state"),
    MODIFIED("Modified"),
    MISSING("Missing or stale"),
    LIVE("Live"),
    UNLOCKED("Not locked"),
    LACKING("Pre-flight not OK"),
    OFF("Off for an agent"),
    UNLINKED("Missing for an agent"),
    SUBAGENT("Subagents");

    private final String label;

    Filter(String label) {
      this.label = label;
    }
  }

  private final Request request;
  private final SkillLibrary library;
  private final List<LibraryEntry> all;
  private final AgentColumns columns;
  private final CompatibilityChecker checker;
  private final boolean startsPython;
  private boolean hasUnchecked;

  private SkillGrid(Request request, SkillLibrary library) {
    this.request = request;
    this.library = library;
    this.all = ShownEntry.allIn(library);
    this.columns = new AgentColumns(library, all);
    this.checker = library.machine(List.of());
    this.startsPython = request.choice("check", List.of("quick", "full")).equals("full");
  }

  static Page show(Request request) {
    try (SkillLibrary library = Libraries.offline(request)) {
      return new Page("skills/grid.html", "Skills", new SkillGrid(request, library).toJson());
    }
  }

  static String version(Request request) {
    try (SkillLibrary library = Libraries.offline(request)) {
      return Libraries.version(library);
    }
  }

  private Json.Obj toJson() {
    String query = request.find("q").orElse("").strip();
    List<String> words = List.of(query.toLowerCase(Locale.ROOT).split("\\s+"));
    Filter filter = request.choice("state", Filter.values());
    // A row that cannot be read stays in the list, where it says so.
    List<LibraryEntry> found =
        all.stream()
            .filter(
                entry ->
                    new Diagnostics()
                        .attempt(() -> hasWords(entry, words) && passes(entry, filter))
                        .orElse(true))
            .toList();
    Paging paging = Paging.of(request, ROWS, found.size());
    Address list =
        Address.of("skills")
            .with("scope", Libraries.scope(library))
            .with("q", query)
            .with("state", request.find("state").orElse(""));
    Json rows = Json.array(paging.slice(found), this::row);
    Address checked = list.with("page", String.valueOf(paging.number())).with("check", "full");
    return Json.object()
        .with("scope", Libraries.scope(library))
        .with("store", library.environment().display(library.paths().store()))
        .with("hasSkills", !all.isEmpty())
        .with("count", (found.size() == all.size() ? "" : found.size() + " of ") + all.size())
        .with("query", query)
        .with(
            "filters",
            Json.array(
                List.of(Filter.values()),
                each ->
                    Json.object()
                        .with("value", each == Filter.ANY ? "" : MessageText.keyword(each))
                        .with("label", each.label)
                        .with("chosen", each == filter)))
        .with("agents", columns.names())
        .with("rows", rows)
        .with("paging", paging.toJson(list))
        .with("fullCheck", hasUnchecked ? checked.text() : null)
        .with("listCommand", Libraries.command(request, library, "list"))
        .with("addCommand", Libraries.command(request, library, "add", "anthropics/skills"));
  }

  private boolean hasWords(LibraryEntry entry, List<String> words) {
    String listed = entry.name() + "\n" + source(entry);
    return hasAll(listed, words)
        || hasAll(
            listed
                + "\n"
                + new ShownEntry(library, entry).definition().map(SkillFile::summary).orElse(""),
            words);
  }

  private static boolean hasAll(String text, List<String> words) {
    return words.stream().allMatch(text.toLowerCase(Locale.ROOT)::contains);
  }

  private boolean passes(LibraryEntry entry, Filter filter) {
    return switch (filter) {
      case ANY -> true;
      case MODIFIED -> VerifyOperation.stateOf(entry, library) == OperationResult.State.MODIFIED;
      case MISSING ->
          Set.of(OperationResult.State.MISSING, OperationResult.State.STALE)
              .contains(VerifyOperation.stateOf(entry, library));
      case LIVE -> entry.isLive();
      case UNLOCKED -> entry.lockEntry() == null;
      // A skill that needs Python may lack something. It is checked only once it is on the page.
      case LACKING ->
          entry
              .skillFile()
              .filter(
                  file ->
                      checker
                          .checkQuickly(file, entry.place())
                          .map(report -> !report.lacks().isEmpty())
                          .orElse(true))
              .isPresent();
      case OFF -> columns.isOffForAny(entry);
      case UNLINKED -> columns.isMissingForAny(entry);
      case SUBAGENT -> entry.kind() == LockEntry.Kind.SUBAGENT;
    };
  }

  private Json row(LibraryEntry entry) {
    var shown = new ShownEntry(library, entry);
    var problems = new Diagnostics();
    Optional<SkillFile> file = problems.attempt(shown::definition).flatMap(read -> read);
    Json row =
        Json.object()
            .with("id", "skill-" + Sha256.hex(entry.place().toString()).substring(0, 12))
            .with("name", entry.name())
            .with("subagent", entry.kind() == LockEntry.Kind.SUBAGENT)
            .with("address", shown.address().text())
            .with("description", MessageText.glimpse(file.map(SkillFile::summary).orElse(""), 200))
            .with(
                "state",
                problems
                    .attempt(() -> SkillBadges.of(VerifyOperation.stateOf(entry, library)))
                    .orElse(SkillBadges.of("failed", "unreadable")))
            .with(
                "check",
                file.filter(_ -> entry.kind() == LockEntry.Kind.SKILL)
                    .flatMap(skill -> problems.attempt(() -> check(skill, entry.place())))
                    .orElse(Json.NULL))
            .with("cells", columns.cells(entry));
    problems.list().forEach(problem -> request.warn(problem.as(Diagnostic.Severity.WARNING)));
    return row;
  }

  private Json check(SkillFile file, Path folder) {
    CompatibilityReport report =
        startsPython
            ? checker.check(file, folder)
            : checker.checkQuickly(file, folder).orElse(null);
    if (report == null) {
      hasUnchecked = true;
      return SkillBadges.of("neutral", "not checked").with("meaning", "It needs Python packages");
    }
    List<String> lacks = report.lacks().stream().map(CompatibilityReport.Lack::title).toList();
    return SkillBadges.of(report)
        .with(
            "meaning",
            lacks.isEmpty()
                ? "This machine has what it needs"
                : MessageText.glimpse("It lacks " + String.join(", ", lacks), 200));
  }

  private static String source(LibraryEntry entry) {
    return entry.origin() == null ? "" : entry.origin().source();
  }
}
