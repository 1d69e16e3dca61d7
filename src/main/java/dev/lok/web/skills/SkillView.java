package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.git.diff.SideBySideDiff;
import dev.lok.hub.HubEntry;
import dev.lok.hub.SelectedHubs;
import dev.lok.hub.SkillNameResolver;
import dev.lok.hub.result.SkillRating;
import dev.lok.hub.result.Verdict;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.SkillLibrary;
import dev.lok.skill.SourceEntries;
import dev.lok.skill.compat.CompatibilityReport;
import dev.lok.skill.fetched.FetchedSkill;
import dev.lok.skill.ops.SkillDiff;
import dev.lok.skill.ops.VerifyOperation;
import dev.lok.skill.scan.ScanFinding;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One skill or subagent, installed or only listed by a hub.
final class SkillView {
  private static final int DIFF_ROWS = 1000;
  private static final int MOST_FINDINGS = 100;

  private SkillView() {}

  static Page show(Request request) throws InterruptedException {
    boolean isListed = request.find("source").isPresent();
    // The project's hubs apply even to a skill that is to be added globally.
    try (SkillLibrary library =
        isListed ? Libraries.open(request, false, false) : Libraries.offline(request)) {
      Json.Obj values = isListed ? listed(request, library) : installed(request, library);
      return new Page("skills/show.html", values.get("name").string(), values);
    }
  }

  /// A skill that is not installed has one version only, because showing it again would fetch it.
  static String version(Request request) {
    if (request.find("source").isPresent()) {
      return "listed";
    }
    try (SkillLibrary library = Libraries.offline(request)) {
      String name = request.get("name");
      Path folder = library.paths().placeOf(LockEntry.Kind.SKILL, name);
      Path subagent = library.paths().placeOf(LockEntry.Kind.SUBAGENT, name);
      return Libraries.version(library)
          + Libraries.stamp(Stream.of(folder, folder.resolve(SkillFile.NAME), subagent));
    }
  }

  private static Json.Obj installed(Request request, SkillLibrary library)
      throws InterruptedException {
    LibraryEntry entry = find(request, library);
    var shown = new ShownEntry(library, entry);
    Optional<SkillFile> file = shown.definition();
    Json.Obj values =
        basics(entry.name(), Libraries.scope(library), entry.origin())
            .with("subagent", entry.kind() == LockEntry.Kind.SUBAGENT)
            .with("state", SkillBadges.of(VerifyOperation.stateOf(entry, library)))
            .with("place", library.environment().display(entry.place()))
            .with("canUpdate", entry.origin() != null && !entry.isLive())
            .with("agents", new AgentColumns(library, List.of(entry)).cells(entry))
            .with("command", Libraries.command(request, library, "show", entry.name()))
            .with("installCommand", Libraries.command(request, library, "install"));
    if (file.isEmpty()) {
      return values;
    }
    return values
        .withAll(contents(request, library, entry, file.get(), shown.address()))
        .with(
            "rating",
            SkillRating.ofInstalled(entry, library).map(SkillView::toJson).orElse(Json.NULL))
        .with("edits", request.find("file").isPresent() ? Json.NULL : edits(request, shown));
  }

  private static LibraryEntry find(Request request, SkillLibrary library) {
    LockEntry.Kind kind =
        request.choice(
            "kind", new LockEntry.Kind[] {LockEntry.Kind.SKILL, LockEntry.Kind.SUBAGENT});
    List<LibraryEntry> named =
        library.pick(ShownEntry.allIn(library), List.of(request.get("name")));
    return named.stream()
        .filter(entry -> entry.kind() == kind)
        .findFirst()
        .orElse(named.getFirst());
  }

  private static Json.Obj listed(Request request, SkillLibrary library)
      throws InterruptedException {
    SelectedHubs hubs = Libraries.hubs(request, library, request.find("hub").stream().toList());
    HubEntry listed = ListedSkill.find(request, hubs);
    SourceEntries listing =
        new SkillNameResolver(
                library, () -> hubs, true, _ -> Optional.empty(), SkillNameResolver.PublicUse.NEVER)
            .fetchForUse(listed, _ -> false);
    String scope = request.isGlobal() ? "global" : "project";
    Json.Obj values =
        basics(listed.name(), scope, listing.origin().at(listed.path()))
            .with("state", SkillBadges.of("neutral", "from hub " + listed.hub()))
            .with("description", MessageText.glimpse(listed.description(), 1024))
            .with("add", listed.address())
            .with("command", request.command("skill", "show", listed.address()));
    try (SkillLibrary global = Libraries.open(request, true, true)) {
      values = values.with("installed", new InstalledSkills(library, global).like(listed));
    }
    FetchedSkill skill;
    try {
      skill = FetchedSkill.of(library, listing);
    } catch (DiagnosticException e) {
      // The preview of an add shows what the scan objects to, so the way there stays open.
      e.diagnostics().forEach(request::warn);
      return values;
    }
    LibraryEntry entry = skill.entry();
    Address address = ListedSkill.address(listed).with("scope", scope);
    return values
        .withAll(contents(request, library, entry, entry.skillFile().orElseThrow(), address))
        .with("rating", toJson(SkillRating.ofFetched(skill, listing, listed, library)));
  }

  /// Returns every variable of the template, with nothing in those that need the skill's files.
  private static Json.Obj basics(String name, String scope, @Nullable LockedSource origin) {
    Json.Obj values =
        Json.object()
            .with("name", name)
            .with("scope", scope)
            .with("subagent", false)
            .with("source", origin == null ? "" : origin.label())
            .with("path", origin == null ? "" : origin.path())
            .with("installed", Json.strings(List.of()));
    for (String key :
        List.of(
            "description",
            "version",
            "place",
            "add",
            "agents",
            "files",
            "check",
            "rating",
            "edits")) {
      values = values.with(key, Json.NULL);
    }
    return values;
  }

  private static Json contents(
      Request request, SkillLibrary library, LibraryEntry entry, SkillFile file, Address address) {
    file.troubles().forEach(request::warn);
    return Json.object()
        .with("description", MessageText.glimpse(file.summary(), 1024))
        .with("version", file.version())
        .with("files", new FileView(entry, file, address).toJson(request))
        .with(
            "check",
            entry.kind() == LockEntry.Kind.SKILL
                ? toJson(entry.compatibility(library.machine(List.of())))
                : Json.NULL);
  }

  private static Json edits(Request request, ShownEntry shown) throws InterruptedException {
    LibraryEntry entry = shown.entry();
    if (entry.lockEntry() == null || entry.isLive()) {
      return Json.NULL;
    }
    SkillDiff edits = SkillDiff.of(shown.library(), entry, entry.lockEntry(), true);
    String command = Libraries.command(request, shown.library(), "diff", entry.name());
    for (Diagnostic problem : edits.problems()) {
      request.warn(
          Diagnostic.warning("cannot show the local edits: " + problem.message())
              .help("`" + command + "` may fetch what it needs"));
    }
    if (edits.local().changes().isEmpty()) {
      return Json.NULL;
    }
    SideBySideDiff diff = SideBySideDiff.of(edits.local().files());
    var paging =
        new Paging(
            Math.min(
                request.number("edits", 1), Math.max(1, Math.ceilDiv(diff.lineCount(), DIFF_ROWS))),
            DIFF_ROWS,
            diff.lineCount());
    boolean hasMore = paging.offset() + DIFF_ROWS < diff.lineCount();
    return Json.object()
        .with("diff", diff.toJson(paging.offset(), DIFF_ROWS))
        .with("command", command)
        .with(
            "more",
            hasMore
                ? shown.address().with("edits", String.valueOf(paging.number() + 1)).text()
                : null);
  }

  private static Json toJson(CompatibilityReport report) {
    return SkillBadges.of(report)
        .with(
            "lacks",
            Json.array(
                report.lacks(),
                lack ->
                    Json.object()
                        .with("title", lack.title())
                        .with("remark", lack.remark())
                        .with("advice", lack.advice())
                        .with("isCommand", !lack.command().isEmpty())));
  }

  private static Json toJson(SkillRating rating) {
    List<ScanFinding> findings =
        rating.findings().stream()
            .sorted(Comparator.comparing(finding -> !finding.critical()))
            .limit(MOST_FINDINGS)
            .toList();
    return rating
        .toJson()
        .with("findings", Json.array(findings, ScanFinding::toJson))
        .with("unlisted", rating.findings().size() - findings.size())
        .with("scan", SkillBadges.of(Verdict.of(rating.findings())));
  }
}
