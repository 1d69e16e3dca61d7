package dev.lok.run;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.Failures;
import dev.lok.engine.event.Event;
import dev.lok.engine.resume.JournalRedactor;
import dev.lok.files.FileErrors;
import dev.lok.files.TextFiles;
import dev.lok.journal.JournalWriter;
import dev.lok.journal.RunLog;
import dev.lok.json.Json;
import dev.lok.json.ProblemJson;
import dev.lok.process.Environment;
import dev.lok.process.ProcessIdentity;
import dev.lok.process.Signals;
import dev.lok.secret.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Writes one start or resume to the run's [RunLog], so that other processes can follow it, wait
/// for it and stop it. After a write error it warns once, and the run goes on.
final class RunRecorder {
  /// Answers and outputs are left out of the events, because the journal has them.
  private static final Set<String> LONG_FIELDS = Set.of("output", "text", "answers", "steps");

  private static final Set<String> MESSAGE_FIELDS = Set.of("error", "err", "message", "subject");

  private static final int LONGEST_EVENT_TEXT = 4000;

  /// The maximum length of an environment variable, and therefore of a key.
  private static final int LONGEST_KEY = 128 * 1024;

  private static final Duration BETWEEN_STOP_CHECKS = Duration.ofMillis(100);

  private static final Duration BETWEEN_ACTIVITY_WRITES = Duration.ofMillis(300);

  private final Environment environment;
  private final RunListener listener;
  private final Consumer<Diagnostic> warnings;
  private final JsonEvents events = new JsonEvents(_ -> {}, this::append);
  private final List<Diagnostic> earlyWarnings = new ArrayList<>();
  private final ActivityTracker activity;
  private final AtomicBoolean isActivityDue = new AtomicBoolean();
  private JournalRedactor redactor;
  private RunLog.@Nullable Appender out;
  private @Nullable Thread stopWatcher;
  private String id = "";
  private boolean isBroken;
  private boolean hasFinished;
  private volatile boolean isJournalLost;

  RunRecorder(Environment environment, RunListener listener, Consumer<Diagnostic> warnings) {
    this.environment = environment;
    this.listener = listener;
    this.warnings = warnings;
    this.activity = new ActivityTracker(environment.clock());
    this.redactor = new JournalRedactor(environment, new Secrets(List.of()));
  }

  /// Carries out the run, and records its ending even if it throws.
  RunOutcome record(Failures.Operation<RunOutcome> run) throws InterruptedException {
    try {
      RunOutcome outcome = run.run();
      finish(
          outcome.exitCode(), outcome.toJson(), outcome.problems(), listener.printedLater(outcome));
      return outcome;
    } catch (InterruptedException | RuntimeException | Error e) {
      DiagnosticException failure =
          Failures.recover(
              () -> {
                throw e;
              },
              reported -> reported,
              _ -> {});
      finish(failure.exitCode(), ProblemJson.error(failure), failure.diagnostics(), null);
      throw e;
    } finally {
      close();
    }
  }

  /// Returns the receiver of the engine's events, which logs each and then tells the listener.
  synchronized Consumer<Event> events(JournalRedactor ofRun) {
    redactor = ofRun;
    return event -> {
      if (event instanceof Event.RunStarted started) {
        open(started);
      } else {
        events.accept(event);
      }
      if (activity.accept(event) && isActivityDue.compareAndSet(false, true)) {
        Thread.ofPlatform().daemon().start(this::writeActivitySoon);
      }
      listener.accept(event);
    };
  }

  /// Passes on a warning that belongs to no step, and logs it.
  void warn(Diagnostic warning) {
    if (JournalWriter.isLoss(warning)) {
      isJournalLost = true;
    }
    log(warning);
    warnings.accept(warning);
  }

  private synchronized void log(Diagnostic warning) {
    if (id.isEmpty()) {
      earlyWarnings.add(warning);
    } else {
      append(
          "warning", Json.object().with("message", redactor.secrets().redact(warning).message()));
    }
  }

  private synchronized void open(Event.RunStarted started) {
    id = started.id();
    var log = new RunLog(id, environment.directories());
    try {
      out = log.open();
    } catch (IOException | DiagnosticException e) {
      // Where the journal is unusable too, its warning says enough.
      if (Files.isWritable(environment.directories().state().resolve("journal.db"))) {
        giveUp(e instanceof IOException cause ? FileErrors.reason(cause) : "it cannot be locked");
      }
      return;
    }
    Json.Obj fields =
        Json.object()
            .with("version", RunLog.VERSION)
            .with("run", id)
            .with("workflow", started.workflow());
    if (listener.ownsProcess()) {
      var self = ProcessIdentity.of(ProcessHandle.current().pid());
      fields = fields.with("pid", self.pid()).with("birth", self.birth());
    } else {
      Thread runner = Thread.currentThread();
      stopWatcher = Thread.ofPlatform().daemon().start(() -> interruptOnRequest(log, runner));
    }
    append("run_started", fields);
    earlyWarnings.forEach(this::log);
  }

  /// A signal would end the other runs of a shared process too, so such a run is asked by a file.
  private void interruptOnRequest(RunLog log, Thread runner) {
    try {
      while (!log.isStopRequested()) {
        Thread.sleep(BETWEEN_STOP_CHECKS);
      }
      synchronized (this) {
        if (out != null) {
          runner.interrupt();
        }
      }
    } catch (InterruptedException e) {
      // The run has ended by itself.
    }
  }

  /// Text may arrive a hundred times a second, so one write takes all that comes meanwhile.
  private void writeActivitySoon() {
    try {
      Thread.sleep(BETWEEN_ACTIVITY_WRITES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    isActivityDue.set(false);
    writeActivity(true);
  }

  private synchronized void writeActivity(boolean isKept) {
    if (out != null && !isBroken && !hasFinished) {
      try {
        if (isKept) {
          out.writeActivity(activity.toJson(redactor));
        } else {
          out.deleteActivity();
        }
      } catch (IOException e) {
        // Only the web page reads this, and the events report a disk that is full.
      }
    }
  }

  private void append(String name, Json.Obj fields) {
    var kept = new LinkedHashMap<String, Json>();
    kept.put("event", Json.of(name));
    kept.put("time_ms", Json.of(environment.clock().millis()));
    fields.fields().forEach(kept::put);
    LONG_FIELDS.forEach(kept::remove);
    write(new Json.Obj(kept));
  }

  private synchronized void write(Json event) {
    if (out != null && !isBroken) {
      try {
        out.append(masked(event, LONGEST_EVENT_TEXT));
      } catch (IOException e) {
        giveUp(FileErrors.reason(e));
      }
    }
  }

  private synchronized void finish(
      ExitCode code,
      Json.Obj document,
      List<Diagnostic> problems,
      RunEnding.@Nullable Printed printed) {
    if (out == null) {
      return;
    }
    writeActivity(activity.hasQuestions());
    hasFinished = true;
    var ending =
        new RunEnding(
            code == ExitCode.DONE ? code : Signals.pendingExit().orElse(code),
            document.with("run", id),
            ProblemJson.of(problems.stream().map(redactor.secrets()::redact).toList()),
            printed);
    // Only a detached run's result is kept whole, since every other run has printed its own.
    int most = printed == null ? TextFiles.MIB : Integer.MAX_VALUE - LONGEST_KEY;
    try {
      out.writeResult(Json.object().withAll(masked(ending.toJson(), most)));
    } catch (IOException e) {
      // Where the journal could not be written either, its warning says enough.
      if (!isJournalLost) {
        giveUp(FileErrors.reason(e));
      }
    }
    append("run_ended", ending.toEvent());
  }

  /// Hides what the journal hides: keys everywhere, and in messages also the variables that
  /// templates have read.
  private Json masked(Json json, int most) {
    return switch (json) {
      case Json.Obj(Map<String, Json> fields) -> {
        var changed = new LinkedHashMap<String, Json>();
        fields.forEach(
            (name, value) ->
                changed.put(
                    name,
                    MESSAGE_FIELDS.contains(name)
                        ? value.mapText(text -> cut(text, most, redactor::cover))
                        : masked(value, most)));
        yield new Json.Obj(changed);
      }
      case Json.Arr(List<Json> items) -> Json.array(items, item -> masked(item, most));
      default -> json.mapText(text -> cut(text, most, redactor.secrets()::maskKeys));
    };
  }

  /// Masks before it cuts, so that the cut cannot split a key and hide it from the search.
  private static String cut(String text, int most, UnaryOperator<String> mask) {
    if (text.length() <= most) {
      return mask.apply(text);
    }
    int searched = Math.min(text.length(), most + LONGEST_KEY);
    String masked = mask.apply(text.substring(0, searched) + "…");
    return masked.substring(0, Math.min(masked.length() - 1, most)) + "… [cut]";
  }

  private void giveUp(String reason) {
    if (!isBroken) {
      isBroken = true;
      warnings.accept(
          Diagnostic.warning("the log of run " + id + " cannot be written: " + reason)
              .help("the run goes on, but `lok runs logs` will not show all of it"));
    }
  }

  private synchronized void close() {
    if (stopWatcher != null) {
      stopWatcher.interrupt();
    }
    if (out != null) {
      try {
        out.close();
      } catch (IOException e) {
        giveUp(FileErrors.reason(e));
      }
      out = null;
    }
  }
}
