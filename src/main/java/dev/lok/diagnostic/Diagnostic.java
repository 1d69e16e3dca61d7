package dev.lok.diagnostic;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// An error or warning, with its location and a hint on what to do next.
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

  /// Returns an exception for a problem found before any work was done (exit code 2).
  public DiagnosticException usageError() {
    return new DiagnosticException(ExitCode.USAGE, List.of(this));
  }

  /// Returns an exception for a check that failed (exit code 3).
  public DiagnosticException objection() {
    return new DiagnosticException(ExitCode.CHECK, List.of(this));
  }

  /// Returns an exception for a problem that stopped work in progress (exit code 1).
  public DiagnosticException failure() {
    return new DiagnosticException(ExitCode.FAILED, List.of(this));
  }
}
