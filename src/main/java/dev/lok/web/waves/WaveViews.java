package dev.lok.web.waves;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.journal.Journal;
import dev.lok.journal.WaveRuns;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.secret.Secrets;
import dev.lok.wave.WaveService;
import dev.lok.wave.WaveStatus;
import dev.lok.wave.file.Mode;
import dev.lok.wave.file.Wave;
import dev.lok.wave.file.WaveCatalog;
import dev.lok.wave.file.WaveDescription;
import dev.lok.wave.file.WaveTrust;
import dev.lok.wave.report.WaveReport;
import dev.lok.wave.repository.BacklogItem;
import dev.lok.wave.repository.RepositoryView;
import dev.lok.wave.state.Turn;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/// The list of waves, one wave, its backlog, and the question before a run. None of them uses the
/// network.
record WaveViews(Request request, WaveService waves) {
  private static final int WAVES_PER_PAGE = 12;
  private static final int TURNS_ON_A_CARD = 3;
  private static final int TURNS_PER_PAGE = 25;
  private static final int ITEMS_IN_BRIEF = 8;
  private static final int ITEMS_PER_PAGE = 50;

  static WaveViews of(Request request) {
    return new WaveViews(
        request, new WaveService(request.runs(), request.workspace(), request.context().options()));
  }

  Page list() throws InterruptedException {
    List<String> names = catalog().names();
    Paging paging = Paging.of(request, WAVES_PER_PAGE, names.size());
    var cards = new ArrayList<Json>();
    try (Journal journal = request.journal()) {
      Function<WaveReport, TurnTable> turnsOf = turnTables(journal);
      for (String name : paging.slice(names)) {
        try {
          WaveReport report = report(name);
          cards.add(card(report).with("turns", turnsOf.apply(report).toJson(0, TURNS_ON_A_CARD)));
        } catch (DiagnosticException e) {
          cards.add(broken(name, e));
        }
      }
    }
    return new Page(
        "waves/list.html",
        "Waves",
        Json.object()
            .with("waves", new Json.Arr(cards))
            .with("paging", paging.toJson(Address.of("waves"))));
  }

  Page one() throws InterruptedException {
    String name = request.get("wave");
    var _ = catalog().existingFile(name);
    try (Journal journal = request.journal()) {
      WaveReport report = report(name);
      RepositoryView repository = report.status().repository();
      repository.backlogWarnings().forEach(request::warn);
      TurnTable turns = turnTables(journal).apply(report);
      Paging paging = Paging.of(request, TURNS_PER_PAGE, turns.size());
      return new Page(
          "waves/wave.html",
          name,
          Json.object()
              .with("wave", card(report))
              .with("settings", settings(report.wave()))
              .with(
                  "backlog",
                  backlog(report, new Paging(1, ITEMS_IN_BRIEF, report.status().backlog())))
              .with("branches", branches(repository))
              .with("turns", turns.toJson(paging.offset(), TURNS_PER_PAGE))
              .with("paging", paging.toJson(Address.of("waves", name))));
    } catch (DiagnosticException e) {
      return new Page("waves/broken.html", name, Json.object().with("wave", broken(name, e)));
    }
  }

  Page backlog() throws InterruptedException {
    String name = request.get("wave");
    WaveReport report = report(name);
    Paging paging = Paging.of(request, ITEMS_PER_PAGE, report.status().backlog());
    return new Page(
        "waves/backlog.html",
        "Backlog of " + name,
        Json.object().with("wave", addresses(name)).with("backlog", backlog(report, paging)));
  }

  /// Shows all that the fingerprint covers.
  Page consent() throws InterruptedException {
    WaveReport report = report(request.get("wave"));
    Wave wave = report.wave();
    var trust = new WaveTrust(waves.workspace());
    // The fingerprint is taken first, so that a workflow that changes in between is refused.
    String shown = trust.fingerprint(wave);
    List<SourceFile> files =
        Stream.concat(Stream.of(wave.source()), trust.workflowFiles(wave).keySet().stream())
            .toList();
    WaveStatus.Forecast first = waves.forecast(wave, report.status(), true);
    Turn turn = first.turn();
    Turn.Item item = turn == null ? null : turn.item();
    String task =
        report.status().repository().backlog().stream()
            .filter(each -> item != null && each.path().equals(item.path()))
            .findFirst()
            .map(BacklogItem::text)
            .orElse(null);
    return new Page(
        "waves/run.html",
        "Run " + wave.name(),
        Json.object()
            .with("wave", addresses(wave.name()))
            .with("shown", shown)
            .with("trusted", report.status().isTrusted())
            .with("loops", wave.mode() == Mode.LOOP)
            .with("settings", settings(wave))
            .with("subject", turn == null ? null : turn.subject())
            .with("task", task)
            .with("reason", first.reason())
            .with(
                "files",
                Json.array(
                    files,
                    file -> Json.object().with("name", file.name()).with("text", file.text()))));
  }

  private WaveCatalog catalog() {
    return new WaveCatalog(waves.workspace());
  }

  private WaveReport report(String name) throws InterruptedException {
    Wave wave = catalog().load(name);
    return new WaveReport(wave, waves.status(wave));
  }

  private Function<WaveReport, TurnTable> turnTables(Journal journal) {
    var runs = new WaveRuns(journal, waves.workspace().project().root());
    Map<String, List<String>> ids = runs.idsByWave();
    return report -> new TurnTable(report.status(), runs, ids, waves.workspace());
  }

  private Json.Obj card(WaveReport report) throws InterruptedException {
    WaveStatus.Forecast next = waves.forecast(report.wave(), report.status(), false);
    return addresses(report.wave().name()).withAll(new WaveCard(report, next).toJson());
  }

  private Json broken(String name, DiagnosticException failure) {
    Secrets secrets = waves.workspace().backends().secrets();
    return addresses(name)
        .with("broken", true)
        .with(
            "problems",
            ProblemJson.of(failure.diagnostics().stream().map(secrets::redact).toList()));
  }

  private Json.Obj addresses(String name) {
    return Json.object()
        .with("name", name)
        .with("address", Address.of("waves", name).text())
        .with("run_command", request.command("wave", "run", name))
        .with("stop_command", request.command("wave", "stop", name))
        .with("start_command", request.command("wave", "start", name));
  }

  private static Json settings(Wave wave) {
    var clauses = new ArrayList<>(WaveDescription.of(wave));
    if (!wave.areas().isEmpty()) {
      clauses.add("works in " + String.join(", ", wave.areas()));
    }
    if (!wave.directions().isEmpty()) {
      clauses.add("follows the directions " + String.join(", ", wave.directions()));
    }
    clauses.add("leaves at most " + wave.maxOpen() + " of its branches open");
    clauses.add("counts its days in the time zone " + wave.zone());
    return Json.object().with("file", wave.source().name()).with("clauses", Json.strings(clauses));
  }

  private static Json backlog(WaveReport report, Paging paging) {
    RepositoryView repository = report.status().repository();
    String name = report.wave().name();
    return Json.object()
        .with("folder", WaveCatalog.FOLDER + "/" + name + "/")
        .with("branch", repository.defaultBranch())
        .with("paging", paging.toJson(Address.of("waves", name, "backlog")))
        .with(
            "items",
            Json.array(
                paging.slice(repository.backlog()),
                item ->
                    Json.object()
                        .with("name", item.name())
                        .with("start", MessageText.glimpse(item.text().strip(), 160))
                        .with("progress", progress(item, report.status()))));
  }

  private static String progress(BacklogItem item, WaveStatus status) {
    if (status.claims().stream()
        .map(claim -> claim.turn().item())
        .anyMatch(claimed -> claimed != null && claimed.path().equals(item.path()))) {
      return "in a turn";
    }
    if (status.repository().hasOpenBranch(item)) {
      return "has a branch";
    }
    return status.repository().isTaken(item) ? "declined" : "";
  }

  private static Json branches(RepositoryView repository) {
    return Json.array(
        repository.openBranches(),
        branch ->
            Json.object()
                .with("name", branch.name())
                .with("pull_request", TurnTable.link(branch.pullRequest())));
  }
}
