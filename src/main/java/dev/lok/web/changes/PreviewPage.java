package dev.lok.web.changes;

import static java.util.Comparator.comparing;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.git.diff.SideBySideDiff;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.secret.Secrets;
import dev.lok.web.changes.PreviewItem.Status;
import dev.lok.web.page.Address;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/// Shows a preview. However many skills and lines it has, one view shows a bounded part of them.
record PreviewPage(Request request, Address address, Preview preview) {
  private static final int CARDS = 20;
  private static final int ROWS_IN_A_CARD = 60;
  private static final int ROWS_IN_A_VIEW = 1000;
  private static final int MOST_MESSAGES = 20;
  private static final int MOST_FINDINGS = 50;

  /// A card shows only the facts that are not empty.
  private static final Json.Obj NO_FACTS = noFacts();

  Page overview() {
    List<PreviewItem> items = preview.items();
    List<Integer> cards =
        IntStream.range(0, items.size())
            .filter(index -> items.get(index).status() != Status.UNCHANGED)
            .boxed()
            .sorted(comparing(index -> items.get(index).status()))
            .toList();
    var paging = Paging.of(request, CARDS, cards.size());
    List<Json> commands =
        preview.steps(Set.copyOf(cards)).stream()
            .<Json>map(
                step ->
                    Json.object()
                        .with("line", request.context().command(preview.words(step)))
                        .with("risky", step.acceptRisk()))
            .toList();
    return new Page(
        "changes/preview.html",
        title(),
        common()
            .with("kind", MessageText.keyword(preview.change().kind()))
            .with("state", MessageText.keyword(preview.state().get()))
            .with("cards", Json.array(paging.slice(cards), this::card))
            .with("paging", paging.toJson(address))
            .with("choices", new Json.Arr(preview.choices()))
            .with("ready", titles(Status.READY).size())
            .with("risky", titles(Status.RISKY).size())
            .with("refused", titles(Status.REFUSED).size())
            .with("unchanged", PreviewApplier.some(titles(Status.UNCHANGED)))
            .with("commands", new Json.Arr(commands))
            .with("policy", preview.policy())
            .with("warnings", problems(preview.warnings().stream().limit(MOST_MESSAGES).toList()))
            .with("notes", Json.strings(preview.notes().stream().limit(MOST_MESSAGES).toList()))
            .with(
                "more_messages",
                Math.max(0, preview.warnings().size() - MOST_MESSAGES)
                    + Math.max(0, preview.notes().size() - MOST_MESSAGES)));
  }

  /// Shows all of one item's diff, or of its edits, a page at a time.
  Page diff() {
    int number = request.number("item", 1);
    if (number > preview.items().size()) {
      throw Diagnostic.error("this preview has no skill number " + number)
          .help("go back to the preview")
          .usageError();
    }
    PreviewItem item = preview.items().get(number - 1);
    boolean isEdits = request.find("edits").isPresent();
    SideBySideDiff diff = (isEdits ? item.edits() : item.diff()).parse();
    var paging = Paging.of(request, ROWS_IN_A_VIEW, diff.lineCount());
    String heading = (isEdits ? "Your edits to " : "What is new in ") + item.title();
    return new Page(
        "changes/diff.html",
        heading,
        common()
            .with("heading", heading)
            .with(
                "findings",
                isEdits ? new Json.Arr(List.of()) : NO_FACTS.withAll(item.facts()).get("findings"))
            .with("diff", diff.toJson(paging.offset(), ROWS_IN_A_VIEW))
            .with("paging", paging.toJson(diffAddress(number - 1, isEdits))));
  }

  private Json.Obj common() {
    return Json.object()
        .with("title", title())
        .with("address", address.text())
        .with("scope", preview.change().scope())
        .with("skills", SkillChangeRoutes.skills(preview.change()).text());
  }

  private String title() {
    String verb =
        switch (preview.change().kind()) {
          case ADD -> "Add";
          case UPDATE -> "Update";
          case REMOVE -> "Remove";
          case ENABLE -> "Turn on";
          case DISABLE -> "Turn off";
          case SWITCH -> "Switch";
        };
    List<String> names =
        preview.items().stream()
            .filter(PreviewItem::changes)
            .map(PreviewItem::title)
            .distinct()
            .toList();
    if (names.isEmpty() || !preview.choices().isEmpty()) {
      return verb + " skills";
    }
    return verb
        + " "
        + (names.size() == 1
            ? MessageText.glimpse(names.getFirst(), 64)
            : MessageText.count(names.size(), "skill"));
  }

  private List<String> titles(Status status) {
    return preview.items().stream()
        .filter(item -> item.status() == status)
        .map(PreviewItem::title)
        .toList();
  }

  private Json card(int index) {
    PreviewItem item = preview.items().get(index);
    Json.Obj facts = NO_FACTS.withAll(item.facts());
    List<Json> findings = facts.get("findings").items();
    return facts
        .with("index", index)
        .with("name", item.name())
        .with("title", item.title())
        .with("status", MessageText.keyword(item.status()))
        .with("problems", problems(item.problems()))
        .with(
            "findings",
            new Json.Arr(
                findings.stream()
                    .sorted(
                        comparing(finding -> !finding.get("severity").string().equals("critical")))
                    .limit(MOST_FINDINGS)
                    .toList()))
        .with("more_findings", Math.max(0, findings.size() - MOST_FINDINGS))
        .with("diff", window(item.diff(), diffAddress(index, false)))
        .with("edits", window(item.edits(), diffAddress(index, true)));
  }

  private static Json window(StoredDiff diff, Address whole) {
    return diff.parse().toJson(0, ROWS_IN_A_CARD).with("address", whole.text());
  }

  private Address diffAddress(int index, boolean isEdits) {
    return new Address(address.text() + "/diff/" + (index + 1)).with("edits", isEdits ? "yes" : "");
  }

  private Json problems(List<Diagnostic> problems) {
    Secrets secrets = Secrets.in(request.context().environment().variables());
    return ProblemJson.of(problems.stream().map(secrets::redact).toList());
  }

  private static Json.Obj noFacts() {
    Json.Obj facts = Json.object().with("live", false).with("more_files", 0);
    for (String text : List.of("noun", "state", "description", "source", "installed", "place")) {
      facts = facts.with(text, "");
    }
    for (String list :
        List.of("gains", "loses", "sharing", "files", "goes", "backups", "findings")) {
      facts = facts.with(list, new Json.Arr(List.of()));
    }
    return facts;
  }
}
