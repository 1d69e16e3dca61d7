package dev.lok.diagnostic;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;

/// Turns whatever an operation throws into problems that can be reported.
public final class Failures {
  /// Work that may fail in any way.
  @FunctionalInterface
  public interface Operation<T> {
    T run() throws InterruptedException;
  }

  private Failures() {}

  /// Returns the operation's result, or what `onFailure` makes of its failure.
  ///
  /// @param debug receives the stack trace if the failure is a bug in lok
  public static <T> T recover(
      Operation<T> operation, Function<DiagnosticException, T> onFailure, Consumer<String> debug) {
    try {
      return operation.run();
    } catch (DiagnosticException e) {
      return onFailure.apply(e);
    } catch (InterruptedException | CancellationException e) {
      return onFailure.apply(Diagnostic.error("interrupted").failure());
    } catch (InvalidPathException e) {
      return onFailure.apply(
          Diagnostic.error("`" + e.getInput() + "` is not a path: " + e.getReason()).usageError());
    } catch (OutOfMemoryError e) {
      return onFailure.apply(
          Diagnostic.error("lok ran out of memory")
              .help("give it more, as in JDK_JAVA_OPTIONS=-Xmx8g")
              .failure());
    } catch (RuntimeException | StackOverflowError e) {
      var trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      debug.accept(trace.toString());
      return onFailure.apply(
          Diagnostic.error("lok has a bug: " + e)
              .help("please report it, with what --verbose prints")
              .failure());
    }
  }
}
