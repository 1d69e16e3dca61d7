package dev.lok.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.FileErrors;
import dev.lok.files.LokDirectories;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Notes on disk which programs a run is waiting for, so that another lok can end them after a
/// `kill -9`. What a finished program left in the background is not among them.
///
/// After the version, each line is `start MARKER`, `pid MARKER PID BIRTH` or `end MARKER`.
public final class ProcessLog implements AutoCloseable {
  private static final String VERSION = "version 1";

  private final Path file;
  private @Nullable FileOutputStream out;

  /// The file is made when the first program starts.
  public ProcessLog(String run, LokDirectories directories) {
    file = directories.state().resolve("running").resolve(run + ".processes");
  }

  public boolean exists() {
    return Files.exists(file);
  }

  /// Ends what a killed attempt at the run was waiting for, and deletes its log. The caller holds
  /// the run. It throws a `DiagnosticException` if a process cannot be ended.
  public void endSurvivors(Consumer<Diagnostic> warnings) {
    if (!exists()) {
      return;
    }
    var markers = new HashSet<String>();
    var sessions = new HashMap<String, Integer>();
    read(markers, sessions);
    ProcessTree.Result result =
        ProcessTree.end(
            Set.copyOf(sessions.values()), markers.stream().map(each -> each + "\0").toList());
    if (!result.stillRunning().isEmpty()) {
      throw Diagnostic.error(
              "lok cannot end what the killed run left running: process "
                  + String.join(", ", result.stillRunning().stream().map(String::valueOf).toList()))
          .help("wait for that to end, or end it yourself, and run this again")
          .usageError();
    }
    if (result.found() > 0) {
      warnings.accept(
          Diagnostic.warning(
              "ended "
                  + MessageText.count(result.found(), "program")
                  + " that the killed run left running"));
    }
    delete();
  }

  /// Deletes the log, and leaves the processes alone.
  public void delete() {
    var _ = file.toFile().delete();
  }

  /// Comes before the start, so that no moment has a process and no line.
  void starting(String marker) {
    append("start " + marker);
  }

  void started(String marker, int pid) {
    append("pid " + marker + " " + pid + " " + ProcessTree.birthOf(pid));
  }

  void ended(String marker) {
    append("end " + marker);
  }

  @Override
  public synchronized void close() {
    if (out != null) {
      try {
        out.close();
      } catch (IOException e) {
        // Every program has ended, so nobody needs the lines.
      }
      delete();
    }
  }

  private void read(Set<String> markers, Map<String, Integer> sessions) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file, ISO_8859_1);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
    if (!lines.isEmpty()
        && lines.getFirst().matches("version \\d+")
        && !lines.getFirst().equals(VERSION)) {
      throw Diagnostic.error(file + " is from a newer lok").help("upgrade lok").usageError();
    }
    var form =
        Pattern.compile("(start|pid|end) (LOK_CHILD_[0-9a-f]{16}=\\d+)(?: (\\d{1,9}) (\\S+))?");
    // A full disk or a power cut may have torn a line.
    for (Matcher line : lines.stream().map(form::matcher).filter(Matcher::matches).toList()) {
      String marker = line.group(2);
      if (line.group(1).equals("end")) {
        markers.remove(marker);
        sessions.remove(marker);
        continue;
      }
      markers.add(marker);
      // The system may have given the number to a stranger since.
      if (line.group(3) != null
          && line.group(4).equals(ProcessTree.birthOf(Integer.parseInt(line.group(3))))) {
        sessions.put(marker, Integer.parseInt(line.group(3)));
      }
    }
  }

  /// A stream, unlike a channel, stays open when its thread is interrupted.
  private synchronized void append(String line) {
    try {
      if (out == null) {
        Files.createDirectories(requireNonNull(file.getParent()));
        out = new FileOutputStream(file.toFile());
        out.write((VERSION + "\n").getBytes(ISO_8859_1));
      }
      out.write((line + "\n").getBytes(ISO_8859_1));
    } catch (IOException e) {
      // The journal is in the same folder, and warns that the run cannot be resumed.
    }
  }
}
