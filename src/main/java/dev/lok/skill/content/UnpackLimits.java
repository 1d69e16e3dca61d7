package dev.lok.skill.content;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/// Limits the files and bytes that are unpacked, regardless of the sizes that the source declares.
public final class UnpackLimits {
  public static final int MOST_MIB = 200;
  private static final int MOST_FILES = 20_000;

  private final String subject;
  private int room = MOST_MIB * TextFiles.MIB;
  private int files;

  UnpackLimits(String subject) {
    this.subject = subject;
  }

  /// Whether a file or folder is within the limits and has no links, so that a lock could cover it.
  /// No file is read.
  static boolean wouldAdmit(Path entry) {
    long bytes = 0;
    int files = 0;
    try (Stream<Path> paths =
        Files.find(entry, Integer.MAX_VALUE, (_, kind) -> !kind.isDirectory())) {
      for (Iterator<Path> rest = paths.iterator(); rest.hasNext(); ) {
        var file =
            Files.readAttributes(rest.next(), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        bytes += file.size();
        if (!file.isRegularFile()
            || ++files > MOST_FILES
            || bytes > (long) MOST_MIB * TextFiles.MIB) {
          return false;
        }
      }
      return true;
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  /// Reads one more file, stopping at the limit.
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
