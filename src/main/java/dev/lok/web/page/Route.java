package dev.lok.web.page;

import org.jspecify.annotations.Nullable;

/// One address of the page. In its path, a part such as `{run}` stands for any text, which the
/// request then has under that name.
public sealed interface Route {
  String path();

  /// Answers a request. It throws a `DiagnosticException` for a problem that the user can act on.
  @FunctionalInterface
  interface Handler<T> {
    T handle(Request request) throws InterruptedException;
  }

  /// Answers a GET, and changes nothing.
  ///
  /// @param version returns a text that differs whenever the view would, or is null for a view that
  ///   does not update itself. It is called several times a second, so it must be cheap.
  record View(String path, Handler<Page> page, @Nullable Handler<String> version)
      implements Route {}

  /// Answers a POST.
  record Action(String path, Handler<Redirect> action) implements Route {}

  static Route view(String path, Handler<Page> page) {
    return new View(path, page, null);
  }

  static Route liveView(String path, Handler<Page> page, Handler<String> version) {
    return new View(path, page, version);
  }

  static Route action(String path, Handler<Redirect> action) {
    return new Action(path, action);
  }
}
