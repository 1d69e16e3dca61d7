package dev.lok.diagnostic;

import java.util.List;

/// Ends an operation with problems that the user can act on. Any other exception is a bug in lok.
public final class DiagnosticException extends RuntimeException {
  private final ExitCode exitCode;
  private final List<Diagnostic> diagnostics;

  public DiagnosticException(ExitCode exitCode, List<Diagnostic> diagnostics) {
    super(diagnostics.getFirst().message());
    this.exitCode = exitCode;
    this.diagnostics = List.copyOf(diagnostics);
  }

  public ExitCode exitCode() {
    return exitCode;
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  public Diagnostic firstError() {
    return diagnostics.stream()
        .filter(Diagnostic::isError)
        .findFirst()
        .orElse(diagnostics.getFirst());
  }
}
