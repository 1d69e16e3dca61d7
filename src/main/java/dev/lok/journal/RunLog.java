package dev.lok.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.FileErrors;
import dev.lok.files.LokDirectories;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/// The files through which other processes follow one run. They lie beside the journal and not in
/// it, because an event must cost less than a commit.
///
/// | File | Content |
/// |---|---|
/// | `ID.jsonl` | One JSON object for each event. Each start or resume appends to it |
/// | `ID.result` | How the latest start or resume ended. It is missing until then |
/// | `ID.now` | The calls under way and the open questions. Only questions outlast the run |
/// | `ID.lock` | Locked until the result is written, which is after the journal's last entry |
/// | `ID.stop` | Asks the run to stop |
public record RunLog(String run, LokDirectories directories) {
  /// The `version` of the result, and of the first event of each start or resume.
  public static final int VERSION = 1;

  private static final long MOST_SUMMARY_BYTES = 8 << 20;

  /// Takes the log for a start or a resume, and forgets how the one before ended.
  public Appender open() throws IOException {
    SafeWrites.privateFolder(folder());
    // The process before may still be delivering its result.
    ProcessLock lock =
        ProcessLock.attempt(file("lock"), Duration.ofSeconds(10))
            .orElseThrow(() -> new IOException("another process is writing it"));
    try {
      Files.deleteIfExists(file("result"));
      Files.deleteIfExists(file("now"));
      Files.deleteIfExists(file("stop"));
      boolean isResume = Files.exists(file("jsonl"));
      // A channel is avoided, because it would close when its thread is interrupted.
      var out = new FileOutputStream(file("jsonl").toFile(), true);
      if (isResume) {
        out.write('\n'); // A killed process may have left half a line.
      }
      return new Appender(lock, out);
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  /// Whether a live process has the log open.
  public boolean isOpen() {
    return ProcessLock.isHeld(file("lock"));
  }

  /// Passes on each whole event from byte `offset` on, and returns the offset to go on from. A line
  /// that a kill or a full disk has damaged is skipped.
  public long read(long offset, Consumer<Json> events) {
    if (!Files.exists(file("jsonl"))) {
      return offset;
    }
    try (var in = new RandomAccessFile(file("jsonl").toFile(), "r")) {
      in.seek(offset);
      long next = offset;
      var line = new ByteArrayOutputStream();
      byte[] buffer = new byte[64 * 1024];
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        int start = 0;
        for (int i = 0; i < count; i++) {
          if (buffer[i] == '\n') {
            line.write(buffer, start, i - start);
            JsonText.parse(line.toString(UTF_8)).map(this::known).ifPresent(events);
            next += line.size() + 1;
            line.reset();
            start = i + 1;
          }
        }
        line.write(buffer, start, count - start);
      }
      return next;
    } catch (IOException e) {
      throw FileErrors.cannotRead(file("jsonl"), e);
    }
  }

  /// Returns the length of the events in bytes.
  public long size() {
    return file("jsonl").toFile().length();
  }

  /// Returns a text that changes with each event, and with the activity.
  public String version() {
    return size() + " " + file("now").toFile().lastModified();
  }

  public Optional<Json> result() {
    return document("result");
  }

  /// Returns the result as `--json` prints it, or JSON null if there is none or it is too large to
  /// load for a glance.
  public Json summary() {
    return hasLargeResult() ? Json.NULL : result().orElse(Json.NULL).get("document");
  }

  public boolean hasLargeResult() {
    return file("result").toFile().length() > MOST_SUMMARY_BYTES;
  }

  /// Returns `calls`, `call_count` and `questions` as the run's process last wrote them, or JSON
  /// null. After a kill they are out of date.
  public Json activity() {
    return document("now").orElse(Json.NULL);
  }

  private Optional<Json> document(String suffix) {
    if (!Files.isDirectory(folder())) {
      return Optional.empty();
    }
    try {
      return JsonText.parse(new String(Files.readAllBytes(file(suffix)), UTF_8)).map(this::known);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw FileErrors.cannotRead(file(suffix), e);
    }
  }

  public void requestStop() {
    SafeWrites.replace(file("stop"), "");
  }

  public boolean isStopRequested() {
    return Files.exists(file("stop"));
  }

  void delete() {
    for (String suffix : List.of("jsonl", "result", "now", "draft", "lock", "stop")) {
      var _ = file(suffix).toFile().delete();
    }
  }

  private Json known(Json json) {
    Long version = json.get("version").integer();
    if (version != null && version > VERSION) {
      throw Diagnostic.error("the log of run " + run + " is from a newer lok")
          .help("upgrade lok")
          .usageError();
    }
    return json;
  }

  /// Returns a number that changes when any run's log is opened, or its result is written.
  static long lastChange(LokDirectories directories) {
    return folder(directories).toFile().lastModified();
  }

  private Path folder() {
    return folder(directories);
  }

  private static Path folder(LokDirectories directories) {
    return directories.state().resolve("logs");
  }

  private Path file(String suffix) {
    return folder().resolve(run + "." + suffix);
  }

  /// Writes the log, and holds its lock until it is closed.
  public final class Appender implements AutoCloseable {
    private final ProcessLock lock;
    private final FileOutputStream out;

    private Appender(ProcessLock lock, FileOutputStream out) {
      this.lock = lock;
      this.out = out;
    }

    public void append(Json event) throws IOException {
      out.write((JsonText.compact(event) + "\n").getBytes(UTF_8));
    }

    public void writeResult(Json.Obj result) throws IOException {
      replace("result", result);
    }

    public void writeActivity(Json.Obj activity) throws IOException {
      replace("now", activity);
    }

    public void deleteActivity() throws IOException {
      Files.deleteIfExists(file("now"));
    }

    private void replace(String suffix, Json.Obj document) throws IOException {
      var stream = new FileOutputStream(file("draft").toFile());
      try (var draft = new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, UTF_8)))) {
        JsonText.write(document.with("version", VERSION), false, draft::print);
        if (draft.checkError()) {
          throw new IOException("a file was cut short");
        }
      }
      Files.move(file("draft"), file(suffix), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
      try (lock) {
        out.close();
      }
    }
  }
}
