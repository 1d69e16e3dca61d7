package dev.lok.skill.content;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TextFiles;
import java.util.function.IntFunction;

/// Counts files and bytes as they are unpacked, whatever size their source declares.
public final class Limits {
  public static final int MOST_MIB = 200;
  private static final int MOST_FILES = 20_000;

  private final String subject;
  private int room = MOST_MIB * TextFiles.MIB;
  private int files;

  Limits(String subject) {
    this.subject = subject;
  }

  /// Reads one more file, and no further than the limit.
  byte[] admit(IntFunction<byte[]> file) {
    if (++files > MOST_FILES) {
      throw passed("20,000 files");
    }
    byte[] bytes = file.apply(room + 1);
    room -= bytes.length;
    if (room < 0) {
      throw passed(MOST_MIB + " MiB");
    }
    return bytes;
  }

  private DiagnosticException passed(String limit) {
    return Diagnostic.error(subject + " passes the limit of " + limit)
        .help("name a smaller folder, or move the large data out of the skill")
        .failure();
  }
}
