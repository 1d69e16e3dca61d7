package dev.lok.cli.view;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.Span;
import dev.lok.json.Json;
import java.util.List;

/// Problems as `--json` prints them.
public final class ProblemJson {
  private ProblemJson() {}

  public static Json of(Diagnostic problem) {
    Span span = problem.span();
    return Json.object()
        .with("severity", MessageText.keyword(problem.severity()))
        .with("message", problem.message())
        .with("file", span == null ? null : span.file().name())
        .with("line", span == null ? null : span.line())
        .with("column", span == null ? null : span.column())
        .with("help", problem.help());
  }

  public static Json of(List<Diagnostic> problems) {
    return Json.array(problems, ProblemJson::of);
  }

  /// A result, marked as having failed for this reason.
  public static Json.Obj failed(Json.Obj result, Diagnostic reason) {
    return result.with("status", "failed").with("error", of(reason));
  }
}
