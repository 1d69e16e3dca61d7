package dev.lok.edit;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;

/// One change that an answer asks for. Its text has `\n` for every line ending.
sealed interface Edit {
  String path();

  /// Text that stands once in the file gives way to other text. Empty `old` creates the file.
  ///
  /// @param wholeLines whether `old` must start a line
  record Replace(String path, String old, String text, boolean wholeLines) implements Edit {}

  /// The file gets this text.
  ///
  /// @param isInferred whether all that says so is a path above a fence, as a sample might have too
  record Whole(String path, String text, boolean isInferred) implements Edit {}

  /// The file ends with a newline, or does not, whatever it did before.
  record Ending(String path, boolean newline) implements Edit {}

  /// Prose names this file above a fence, and leaves open what the fence is.
  ///
  /// @param isAnnounced whether it sounds like a file even if there is none of that name
  record Mention(String path, boolean isAnnounced) implements Edit {}

  record Delete(String path) implements Edit {}

  static DiagnosticException refused(String message) {
    return Diagnostic.error(message).help("no file was changed").failure();
  }
}
