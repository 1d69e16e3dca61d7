package dev.lok.console;

import dev.lok.process.Terminals;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/// The standard streams, and which of them are terminals.
public record Streams(
    InputStream in,
    PrintStream out,
    PrintStream err,
    IntPredicate isTerminal,
    Supplier<Terminals.Size> size,
    Keyboard.Opener keyboard) {
  /// Streams whose input comes only in whole lines.
  public Streams(
      InputStream in,
      PrintStream out,
      PrintStream err,
      IntPredicate isTerminal,
      Supplier<Terminals.Size> size) {
    this(in, out, err, isTerminal, size, _ -> Optional.empty());
  }
}
