package dev.lok.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.process.Terminals;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.List;

/// Results go to stdout, and everything else to stderr.
public final class Console {
  /// How much goes to stderr. Errors and warnings always do.
  public enum Verbosity {
    QUIET,
    NORMAL,
    VERBOSE
  }

  private final Streams streams;
  private final Verbosity verbosity;
  private final boolean outIsTerminal;
  private final boolean errIsTerminal;
  private final boolean capable;
  private final boolean colour;
  private List<Line> live = List.of();

  public Console(Streams streams, Verbosity verbosity, Environment environment) {
    this.streams = streams;
    this.verbosity = verbosity;
    outIsTerminal = streams.isTerminal().test(1);
    errIsTerminal = streams.isTerminal().test(2);
    capable = !environment.variable("TERM").orElse("dumb").equals("dumb");
    colour = capable && environment.variable("NO_COLOR").isEmpty();
  }

  public Verbosity verbosity() {
    return verbosity;
  }

  /// Whether stderr can hold a view that redraws itself.
  public boolean canAnimate() {
    return errIsTerminal && capable;
  }

  public boolean coloursResults() {
    return outIsTerminal && colour;
  }

  public Terminals.Size size() {
    return streams.size().get();
  }

  public void json(Json document) {
    result(List.of(Line.of(JsonText.pretty(document))));
  }

  public synchronized void result(List<Line> lines) {
    write(streams.out(), lines, outIsTerminal);
  }

  /// Writes lok's own text, whose escapes are meant.
  public synchronized void verbatim(String text) {
    streams.out().print(text);
    streams.out().flush();
  }

  public void status(Line line) {
    if (verbosity != Verbosity.QUIET) {
      aside(List.of(line));
    }
  }

  public void debug(String text) {
    if (verbosity == Verbosity.VERBOSE) {
      aside(List.of(Line.of(Style.DIM, text)));
    }
  }

  public void report(Diagnostic problem) {
    aside(DiagnosticLayout.lines(problem));
  }

  /// Replaces the view at the bottom of the terminal. Other stderr text scrolls by above it.
  public synchronized void showLive(List<Line> view) {
    var frame = new StringBuilder(live.isEmpty() ? "" : "\r\u001b[" + live.size() + "A");
    int columns = size().columns() - 1;
    for (Line line : view) {
      frame.append(line.fit(columns).render(true, colour)).append("\u001b[K\n");
    }
    streams.err().print(frame.append("\u001b[J"));
    streams.err().flush();
    live = view;
  }

  /// Leaves the view where it is, as ordinary text.
  public synchronized void keepLive() {
    live = List.of();
  }

  /// Asks a question that takes yes or no. With nobody at a terminal, the answer is no.
  public boolean confirm(List<Diagnostic> reasons, String question) {
    if (!errIsTerminal || !streams.isTerminal().test(0)) {
      return false;
    }
    reasons.forEach(this::report);
    streams.err().print(Line.of(Style.BOLD, question + " [y/N] ").render(true, colour));
    streams.err().flush();
    try {
      String answer = new BufferedReader(new InputStreamReader(streams.in(), UTF_8)).readLine();
      return answer != null && answer.strip().matches("(?i)y|yes");
    } catch (IOException e) {
      return false;
    }
  }

  private synchronized void aside(List<Line> lines) {
    List<Line> view = live;
    if (!view.isEmpty()) {
      showLive(List.of());
    }
    write(streams.err(), lines, errIsTerminal);
    if (!view.isEmpty()) {
      showLive(view);
    }
  }

  private void write(PrintStream stream, List<Line> lines, boolean terminal) {
    var text = new StringBuilder();
    lines.forEach(line -> text.append(line.render(terminal, terminal && colour)).append('\n'));
    stream.print(text);
    stream.flush();
  }
}
