package dev.lok.web.skills;

import dev.lok.config.Hub;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.hub.HubEntry;
import dev.lok.hub.Search;
import dev.lok.hub.SelectedHubs;
import dev.lok.hub.result.FigureLabels;
import dev.lok.hub.result.SearchResult;
import dev.lok.hub.score.SkillFacts;
import dev.lok.json.Json;
import dev.lok.project.Trust;
import dev.lok.skill.SkillLibrary;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/// The search of hubs. It may use the network, so it starts only when its form is sent.
final class SearchView {
  private static final int ROWS = 20;

  private SearchView() {}

  static Page show(Request request) throws InterruptedException {
    String query = request.find("q").orElse("").strip();
    SearchResult.Order order = request.choice("sort", SearchResult.Order.values());
    List<String> words = query.isEmpty() ? List.of() : List.of(query.split("\\s+"));
    boolean isAsked = !query.isEmpty() || request.find("sort").isPresent();
    try (SkillLibrary library = Libraries.open(request, false, false)) {
      Json.Obj values =
          Json.object()
              .with("scope", request.isGlobal() ? "global" : "project")
              .with("query", query)
              .with("order", MessageText.keyword(order))
              .with(
                  "orders",
                  Json.strings(
                      Stream.of(SearchResult.Order.values()).map(MessageText::keyword).toList()))
              .with("command", command(request, words, order))
              .with("hubs", "")
              .with("public", false)
              .with("results", Json.NULL);
      try {
        SelectedHubs own = Libraries.hubs(request, library, List.of());
        SelectedHubs hubs = own.orPublic(false);
        values =
            values
                .with("hubs", String.join(", ", hubs.all().stream().map(Hub::name).toList()))
                .with("public", own.all().isEmpty());
        if (isAsked) {
          values = values.withAll(search(request, hubs, words, order));
        }
      } catch (DiagnosticException e) {
        // The view stays, because a skill can still be added from a source.
        e.diagnostics().forEach(request::warn);
      }
      return new Page(
          "skills/search.html",
          "Find skills",
          values.with("github", library.policy().searchesPublicly()));
    }
  }

  private static String command(Request request, List<String> words, SearchResult.Order order) {
    var line = new ArrayList<>(List.of("skill", "search"));
    if (order != SearchResult.Order.RELEVANCE) {
      line.addAll(List.of("--sort", MessageText.keyword(order)));
    }
    if (words.stream().anyMatch(word -> word.startsWith("-"))) {
      line.add("--");
    }
    line.addAll(words);
    return request.context().command(line);
  }

  private static Json search(
      Request request, SelectedHubs hubs, List<String> words, SearchResult.Order order)
      throws InterruptedException {
    SkillLibrary library = hubs.library();
    if (!words.isEmpty()) {
      new Trust(library.workspace()).requireEmbeddings(_ -> false);
    }
    Search search = Search.of(hubs, null, words, List.of(), false);
    search.problems().forEach(request::warn);
    List<SearchResult> results = SearchResult.ranked(search.entries(), order, 0, library);
    Paging paging = Paging.of(request, ROWS, results.size());
    var rows = new ArrayList<Json>();
    try (SkillLibrary global = Libraries.open(request, true, true)) {
      var installed = new InstalledSkills(library, global);
      for (SearchResult result : paging.slice(results)) {
        rows.add(
            row(request, result.scanned(library), library)
                .with("installed", installed.like(result.entry())));
      }
    }
    Address list =
        Address.of("skills", "search")
            .with("q", String.join(" ", words))
            .with("sort", MessageText.keyword(order))
            .with("scope", request.find("scope").orElse(""));
    return Json.object()
        .with("results", new Json.Arr(rows))
        .with("count", MessageText.count(results.size(), "skill"))
        .with("paging", paging.toJson(list));
  }

  private static Json.Obj row(Request request, SearchResult result, SkillLibrary library) {
    HubEntry entry = result.entry();
    SkillFacts facts = entry.facts();
    var today = LocalDate.ofInstant(library.environment().clock().instant(), ZoneOffset.UTC);
    return Json.object()
        .with("name", MessageText.glimpse(entry.name(), 64))
        .with("source", entry.address())
        .with(
            "address",
            ListedSkill.address(entry).with("scope", request.find("scope").orElse("")).text())
        .with("description", MessageText.glimpse(entry.description(), 200))
        .with("hub", (entry.hub() + " " + MessageText.glimpse(entry.version(), 20)).strip())
        .with("alsoIn", String.join(", ", entry.alsoIn()))
        .with("score", result.score())
        .with("tier", MessageText.keyword(facts.tier()))
        .with("stars", facts.stars() == null ? "" : FigureLabels.count(facts.stars()))
        .with("installs", facts.installs() == null ? "" : FigureLabels.count(facts.installs()))
        .with("updated", facts.updated() == null ? "" : FigureLabels.age(facts.updated(), today))
        .with(
            "scan",
            result.scan() == null
                ? SkillBadges.of("neutral", "not scanned")
                : SkillBadges.of(result.scan()));
  }
}
