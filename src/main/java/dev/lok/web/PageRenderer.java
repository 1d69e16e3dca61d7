package dev.lok.web;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.html.HtmlTemplate;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.secret.Secrets;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Page;
import dev.lok.web.page.WebContext;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Puts a view into the layout that every view shares.
final class PageRenderer {
  private final WebContext context;
  private final String root;
  private final Secrets secrets;

  PageRenderer(WebContext context, String root) {
    this.context = context;
    this.root = root;
    this.secrets = Secrets.in(context.environment().variables());
  }

  /// Returns the view as HTML.
  ///
  /// @param path the view's address, whose first part is its place in the navigation
  /// @param version the version that the view shows, or empty if it does not update itself
  String render(
      Page page, String path, String version, @Nullable Notice notice, List<Diagnostic> problems) {
    Json layout =
        Json.object()
            .with("root", root)
            .with("title", page.title())
            .with("section", path.split("/", 2)[0])
            .with("project", Objects.toString(context.projectRoot().getFileName(), "/"))
            .with("folder", context.projectRoot().toString())
            .with("version", version)
            .with("notice", notice == null ? Json.NULL : toJson(notice))
            .with("problems", toJson(problems));
    return HtmlTemplate.render(page.template(), page.values().with("layout", layout));
  }

  String renderFailure(String path, List<Diagnostic> problems) {
    var page = new Page("failure.html", "Something went wrong", Json.object());
    return render(page, path, "", null, problems);
  }

  /// Loads Pebble and the layout.
  void warmUp() {
    var _ = renderFailure("", List.of(Diagnostic.error("")));
  }

  private Json toJson(Notice notice) {
    return Json.object()
        .with("text", notice.text())
        .with("failed", notice.problems().stream().anyMatch(Diagnostic::isError))
        .with("commands", Json.strings(notice.commands()))
        .with("problems", toJson(notice.problems()));
  }

  private Json toJson(List<Diagnostic> problems) {
    return ProblemJson.of(problems.stream().map(secrets::redact).toList());
  }
}
