package dev.lok.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Annotation;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.process.Terminals;
import dev.lok.secret.Secrets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/// Writes results to stdout and everything else to stderr, and reads the user's answers.
public final class Console {
  /// How much is written to stderr. Errors and warnings are always written.
  public enum Verbosity {
    QUIET,
    NORMAL,
    VERBOSE
  }

  private final Streams streams;
  private final Map<String, String> variables;
  private final Verbosity verbosity;
  private final boolean outIsTerminal;
  private final boolean errIsTerminal;
  private final boolean capable;
  private final boolean colour;
  private final boolean inActions;
  private List<Line> live = List.of();
  private volatile boolean asking;

  /// `isLogged` is false when the streams belong to an agent instead of a CI log.
  public Console(Streams streams, Verbosity verbosity, Environment environment, boolean isLogged) {
    inActions = isLogged && ActionsLogEscaper.isRunning(environment);
    this.streams = streams;
    variables = environment.variables();
    this.verbosity = verbosity;
    outIsTerminal = streams.isTerminal().test(1);
    errIsTerminal = streams.isTerminal().test(2);
    capable = !environment.variable("TERM").orElse("dumb").equals("dumb");
    colour = capable && environment.variable("NO_COLOR").isEmpty();
  }

  public Verbosity verbosity() {
    return verbosity;
  }

  /// Whether stderr supports a view that redraws itself.
  public boolean canAnimate() {
    return errIsTerminal && capable;
  }

  /// Whether stdout is a terminal, so that a person sees results as they are written.
  public boolean showsResults() {
    return outIsTerminal;
  }

  public boolean coloursResults() {
    return outIsTerminal && colour;
  }

  public Terminals.Size size() {
    return streams.size().get();
  }

  /// Returns the width at which prose wraps. Piped output is not wrapped.
  public int proseWidth() {
    return outIsTerminal && errIsTerminal ? Math.min(100, size().columns()) : Integer.MAX_VALUE;
  }

  /// Returns the width at which text on stderr wraps. A log is not wrapped.
  public int statusWidth() {
    return errIsTerminal ? size().columns() : Integer.MAX_VALUE;
  }

  /// Truncates the lines to the terminal's width. Piped output is not truncated.
  public List<Line> fitted(List<Line> lines) {
    if (!outIsTerminal || !errIsTerminal) {
      return lines;
    }
    int columns = size().columns();
    return lines.stream().map(line -> line.shortened(columns)).toList();
  }

  public boolean isInActions() {
    return inActions;
  }

  /// Prints a JSON document, on a single line if `isLine` is true.
  public synchronized void json(Json document, boolean isLine) {
    dropLive();
    JsonText.write(
        document,
        !isLine,
        text ->
            streams
                .out()
                .print(
                    Line.of(inActions ? ActionsLogEscaper.defusedJson(text) : text)
                        .render(outIsTerminal, false)));
    verbatim("\n");
  }

  /// Sends a workflow command to GitHub Actions. Does nothing elsewhere.
  public synchronized void command(String line) {
    if (inActions) {
      streams.err().print(line + "\n");
      streams.err().flush();
    }
  }

  /// Prints a result that consists of GitHub Actions workflow commands, without escaping them.
  public synchronized void commands(List<Line> lines) {
    dropLive();
    lines.forEach(line -> verbatim(line.render(outIsTerminal, false) + "\n"));
  }

  public synchronized void group(String title, List<Line> lines) {
    command("::group::" + Annotation.escaped(title));
    aside(lines);
    command("::endgroup::");
  }

  public synchronized void result(List<Line> lines) {
    dropLive();
    write(streams.out(), lines, outIsTerminal);
  }

  /// Prints lok's own text unchanged, including its escape sequences.
  public synchronized void verbatim(String text) {
    streams.out().print(text);
    streams.out().flush();
  }

  public void status(Line line) {
    if (verbosity != Verbosity.QUIET) {
      aside(List.of(line));
    }
  }

  /// Prints a status line that `--quiet` does not hide.
  public void notice(Line line) {
    aside(List.of(line));
  }

  public void debug(String text) {
    if (verbosity == Verbosity.VERBOSE) {
      aside(List.of(Line.of(Style.DIM, text)));
    }
  }

  public void report(Diagnostic found) {
    Secrets secrets = Secrets.in(variables);
    Diagnostic problem = secrets.redact(found);
    aside(DiagnosticLayout.lines(problem, secrets));
    if (problem.isError()) {
      command(Annotation.of(problem).text());
    }
  }

  /// Replaces the live view at the bottom of the terminal. Other stderr text scrolls above it.
  public synchronized void showLive(List<Line> view) {
    if (asking) {
      return;
    }
    var frame = new StringBuilder(live.isEmpty() ? "" : "\r\u001b[" + live.size() + "A");
    int columns = size().columns() - 1;
    for (Line line : view) {
      frame.append(line.fit(columns).render(true, colour)).append("\u001b[K\n");
    }
    streams.err().print(frame.append("\u001b[J"));
    streams.err().flush();
    live = view;
  }

  public synchronized void dropLive() {
    if (!live.isEmpty()) {
      showLive(List.of());
    }
  }

  /// Leaves the live view on screen as ordinary text.
  public synchronized void keepLive() {
    live = List.of();
  }

  /// Asks a yes-or-no question. Without a terminal, the answer is no.
  public boolean confirm(List<Diagnostic> reasons, String question) {
    if (!canAsk()) {
      return false;
    }
    reasons.forEach(this::report);
    return askYesOrNo(List.of(), question).orElse(false);
  }

  /// Like [#ask], but treats any answer except yes as no.
  public Optional<Boolean> askYesOrNo(List<Line> lines, String question) {
    return ask(lines, question + " [y/N]").map(answer -> answer.matches("(?i)y|yes"));
  }

  /// Whether stdin and stderr are terminals, so that a person can answer.
  public boolean canAsk() {
    return errIsTerminal && streams.isTerminal().test(0);
  }

  /// Shows the lines and the question, and reads one line. Returns empty at the end of input.
  public Optional<String> ask(List<Line> lines, String question) {
    synchronized (this) {
      dropLive();
      asking = true;
    }
    aside(lines);
    streams.err().print(Line.of(Style.BOLD, question + " ").render(true, colour));
    streams.err().flush();
    var reading = new FutureTask<>(this::readLine);
    // A read cannot be interrupted, so it runs on a daemon thread that lok can abandon.
    Thread.ofPlatform().daemon().start(reading);
    try {
      return reading.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      debug("cannot read stdin: " + e.getCause());
    } finally {
      asking = false;
    }
    return Optional.empty();
  }

  /// Takes over the terminal until the result is closed. Returns empty if there is no terminal, or
  /// if it can only show lines.
  public synchronized Optional<FullScreen> openFullScreen() {
    if (!canAsk() || !capable) {
      return Optional.empty();
    }
    dropLive();
    Optional<Keyboard> keyboard = streams.keyboard().open(variables.getOrDefault("TERM", ""));
    asking = keyboard.isPresent();
    return keyboard.map(keys -> new FullScreen(streams, keys, colour, () -> asking = false));
  }

  /// Reads one byte at a time, so that input typed ahead is left for the next question.
  private Optional<String> readLine() throws IOException {
    var line = new ByteArrayOutputStream();
    int next;
    while ((next = streams.in().read()) >= 0 && next != '\n') {
      line.write(next);
    }
    return next < 0 && line.size() == 0
        ? Optional.empty()
        : Optional.of(line.toString(UTF_8).strip());
  }

  private synchronized void aside(List<Line> lines) {
    List<Line> view = live;
    dropLive();
    write(streams.err(), lines, errIsTerminal);
    if (!view.isEmpty()) {
      showLive(view);
    }
  }

  private void write(PrintStream stream, List<Line> lines, boolean terminal) {
    for (Line line : lines) {
      String text = line.render(terminal, terminal && colour);
      stream.print(inActions ? ActionsLogEscaper.defused(text) : text);
      stream.print('\n');
    }
    stream.flush();
  }
}
