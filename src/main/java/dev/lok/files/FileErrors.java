package dev.lok.files;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/// Turns a failed file operation into an error message in plain words.
public final class FileErrors {
  private FileErrors() {}

  public static String reason(IOException e) {
    String reason =
        switch (e) {
          case NoSuchFileException _ -> "no such file or folder";
          case AccessDeniedException _ -> "permission denied";
          case FileAlreadyExistsException exists -> exists.getFile() + " is in the way";
          case FileSystemException other -> other.getReason();
          default -> e.getMessage();
        };
    return reason == null ? e.getClass().getSimpleName() : reason;
  }

  public static DiagnosticException cannotRead(Object file, IOException e) {
    return Diagnostic.error("cannot read " + file + ": " + reason(e))
        .help("check the path and its permissions")
        .failure();
  }

  public static DiagnosticException cannotWrite(Path file, IOException e) {
    return Diagnostic.error("cannot write " + file + ": " + reason(e))
        .help("check the folder's permissions and the free space on its disk")
        .failure();
  }
}
