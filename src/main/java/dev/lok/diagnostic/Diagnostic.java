package dev.lok.diagnostic;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// One problem: what it is, where it is, and what to do next.
public record Diagnostic(
    Severity severity, String message, @Nullable Span span, @Nullable String help) {

  /// Whether the problem stops the work.
  public enum Severity {
    ERROR,
    WARNING
  }

  public static Diagnostic error(String message) {
    return new Diagnostic(Severity.ERROR, message, null, null);
  }

  public static Diagnostic warning(String message) {
    return new Diagnostic(Severity.WARNING, message, null, null);
  }

  public Diagnostic at(@Nullable Span place) {
    return new Diagnostic(severity, message, place, help);
  }

  public Diagnostic help(@Nullable String next) {
    return new Diagnostic(severity, message, span, next);
  }

  public Diagnostic as(Severity other) {
    return new Diagnostic(other, message, span, help);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  /// For a problem found before any work was done.
  public DiagnosticException usageError() {
    return new DiagnosticException(ExitCode.USAGE, List.of(this));
  }

  /// For a check that did not hold.
  public DiagnosticException objection() {
    return new DiagnosticException(ExitCode.CHECK, List.of(this));
  }

  /// For a problem that stopped work which had begun.
  public DiagnosticException failure() {
    return new DiagnosticException(ExitCode.FAILED, List.of(this));
  }
}
