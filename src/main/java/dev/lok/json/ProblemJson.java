package dev.lok.json;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.Span;
import java.util.List;

/// Converts problems to the JSON that `--json` and the MCP tools return.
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

  /// Reads a problem that another process wrote. Its place in a file becomes part of the message.
  public static Diagnostic read(Json problem) {
    String place =
        problem.get("file").isNull()
            ? ""
            : problem.get("file").string() + ":" + problem.get("line").display() + ": ";
    String message = place + problem.get("message").string();
    Diagnostic read =
        problem.get("severity").string().equals("error")
            ? Diagnostic.error(message)
            : Diagnostic.warning(message);
    return problem.get("help").isNull() ? read : read.help(problem.get("help").string());
  }

  public static Json of(List<Diagnostic> problems) {
    return Json.array(problems, ProblemJson::of);
  }

  /// Returns the result of an operation that could not be carried out at all.
  public static Json.Obj error(DiagnosticException failure) {
    return Json.object()
        .with("status", "error")
        .with("error", of(failure.firstError()))
        .with("problems", of(failure.diagnostics()));
  }

  /// Returns the result with the status `failed` and this reason as its `error`.
  public static Json.Obj failed(Json.Obj result, Diagnostic reason) {
    return result.with("status", "failed").with("error", of(reason));
  }
}
