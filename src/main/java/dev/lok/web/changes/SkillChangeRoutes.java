package dev.lok.web.changes;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.web.page.Address;
import dev.lok.web.page.Notice;
import dev.lok.web.page.Page;
import dev.lok.web.page.RecentValues;
import dev.lok.web.page.Redirect;
import dev.lok.web.page.Request;
import dev.lok.web.page.Route;
import java.util.List;

/// The addresses at which a change to skills is previewed and applied.
public final class SkillChangeRoutes {
  private static final int MOST_PREVIEWS = 5;

  private final RecentValues<Preview> previews = new RecentValues<>(MOST_PREVIEWS);

  private SkillChangeRoutes() {}

  public static List<Route> all() {
    var routes = new SkillChangeRoutes();
    return List.of(
        Route.action(
            "skills/preview", request -> routes.preview(request, ChangeRequest.from(request))),
        Route.view("skills/previews/{key}", routes::show),
        Route.view("skills/previews/{key}/diff/{item}", request -> routes.page(request).diff()),
        Route.action("skills/previews/{key}", routes::apply),
        Route.action("skills/previews/{key}/again", routes::again));
  }

  /// Returns the address of the skills that a change is about.
  static Address skills(ChangeRequest change) {
    return Address.of("skills").with("scope", change.global() ? change.scope() : "");
  }

  private Redirect preview(Request request, ChangeRequest change) throws InterruptedException {
    Preview preview = new PreviewBuilder(request, change).build();
    var redirect = new Redirect(address(previews.add(preview)), null);
    return redirect;
  }

  /// Previews the same change afresh, with any skills that were chosen from a source.
  private Redirect again(Request request) throws InterruptedException {
    return preview(request, find(request).change().picking(request.all("pick")));
  }

  private Page show(Request request) {
    return page(request).overview();
  }

  private PreviewPage page(Request request) {
    return new PreviewPage(request, address(request.get("key")), find(request));
  }

  private Redirect apply(Request request) throws InterruptedException {
    Preview preview = find(request);
    Notice notice = new PreviewApplier(request, preview).apply(request.all("accept"));
    boolean isStale = preview.state().get() == Preview.State.STALE;
    return new Redirect(isStale ? address(request.get("key")) : skills(preview.change()), notice);
  }

  private Preview find(Request request) {
    return previews
        .find(request.get("key"))
        .orElseThrow(
            () ->
                Diagnostic.error(
                        "this preview is gone, because lok keeps only the last " + MOST_PREVIEWS)
                    .help("choose the skills again, under Skills")
                    .usageError());
  }

  private static Address address(String key) {
    return Address.of("skills", "previews", key);
  }
}
