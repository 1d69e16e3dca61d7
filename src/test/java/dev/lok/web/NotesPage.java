package dev.lok.web;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.process.ProcessRunner;
import dev.lok.run.WorkspaceOptions;
import dev.lok.scenario.Scenario;
import dev.lok.web.page.Address;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Page;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Redirect;
import dev.lok.web.page.Request;
import dev.lok.web.page.Route;
import dev.lok.web.page.WebContext;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/// A small page with a live list and two actions, which tries the server and the script apart from
/// any real view.
final class NotesPage implements AutoCloseable {
  final List<String> notes = new CopyOnWriteArrayList<>();
  final List<String> traces = new CopyOnWriteArrayList<>();
  final WebServer server;

  NotesPage(Scenario lok) {
    var context =
        new WebContext(
            lok.environment(),
            new ProcessRunner(),
            new WorkspaceOptions(null, null, "the team", List.of()),
            false,
            null,
            _ -> {
              throw new AssertionError("the notes start no run");
            });
    server =
        WebServer.start(
            context,
            0,
            List.of(
                Route.liveView("notes", this::list, _ -> notes.toString()),
                Route.action("notes", this::add),
                Route.action("notes/remove", this::remove),
                Route.view("notes/{word}", this::list)),
            traces::add);
  }

  private Page list(Request request) {
    if (notes.contains("damaged")) {
      throw Diagnostic.error("the notes are damaged").failure();
    }
    if (notes.contains("bug")) {
      throw new IllegalStateException("a bug");
    }
    String word = request.find("word").orElse("");
    List<String> shown = notes.stream().filter(note -> note.contains(word)).toList();
    Paging paging = Paging.of(request, 3, shown.size());
    return new Page(
        "samples/notes.html",
        "Notes",
        Json.object()
            .with("notes", Json.strings(paging.slice(shown)))
            .with("paging", paging.toJson(Address.of("notes").with("word", word))));
  }

  private Redirect add(Request request) {
    String text = request.get("text");
    if (notes.contains(text)) {
      throw Diagnostic.error("`" + text + "` is there already").help("write another").usageError();
    }
    notes.add(text);
    request.warn(Diagnostic.warning("notes are not saved"));
    return new Redirect(Address.of("notes"), Notice.of("Added.", request.command("note", text)));
  }

  private Redirect remove(Request request) {
    notes.removeAll(request.all("note"));
    return new Redirect(Address.of("notes"), null);
  }

  @Override
  public void close() {
    server.close();
  }
}
