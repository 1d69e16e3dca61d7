package dev.lok.diagnostic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/// Collects problems, so that the user sees all of them at once.
public final class Diagnostics {
  /// The limit on reported problems. Nobody reads more, and finding a suggestion for each takes
  /// time.
  private static final int MOST = 100;

  private final Set<Diagnostic> found = new LinkedHashSet<>();
  private int errors;
  private int warnings;

  public void add(Diagnostic problem) {
    if (!found.contains(problem) && (problem.isError() ? ++errors : ++warnings) <= MOST) {
      found.add(problem);
    }
  }

  /// Whether further errors will only be counted.
  public boolean isFull() {
    return errors >= MOST;
  }

  public boolean hasErrors() {
    return errors > 0;
  }

  /// Runs one check. If it throws, this collects its problems and returns empty.
  public <T> Optional<T> attempt(Supplier<T> check) {
    try {
      return Optional.of(check.get());
    } catch (DiagnosticException e) {
      e.diagnostics().forEach(this::add);
      return Optional.empty();
    }
  }

  /// Returns the collected problems, sorted by file and position.
  public List<Diagnostic> list() {
    if (found.isEmpty()) {
      return List.of();
    }
    List<String> files = found.stream().map(Diagnostics::fileOf).distinct().toList();
    var sorted = new ArrayList<>(found);
    sorted.sort(
        Comparator.<Diagnostic>comparingInt(problem -> files.indexOf(fileOf(problem)))
            .thenComparingInt(problem -> problem.span() == null ? 0 : problem.span().offset()));
    if (errors > MOST) {
      sorted.add(Diagnostic.error((errors - MOST) + " more errors are not shown"));
    }
    return sorted;
  }

  public void refuseIfErrors() {
    if (hasErrors()) {
      throw new DiagnosticException(ExitCode.USAGE, list());
    }
  }

  private static String fileOf(Diagnostic problem) {
    return problem.span() == null ? "" : problem.span().file().name();
  }
}
