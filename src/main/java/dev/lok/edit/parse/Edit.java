package dev.lok.edit.parse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One change that an answer asks for. Its text has `\n` for every line ending.
public sealed interface Edit {
  String path();

  /// How the answer wrote a file's new text. That decides how far the text is taken at its word.
  enum Form {
    /// Lines that each start with `+`, so the model has marked every one as content.
    DIFF,
    /// A JSON string.
    JSON,
    /// The second half of a SEARCH/REPLACE block.
    BLOCK,
    /// A code fence under a path, which may also be a mere quotation of the file.
    FENCE
  }

  /// Narrows down where the old text of a [Replace] stands.
  ///
  /// @param anchors lines that come before it, in order, such as a class and then a method
  /// @param isAtEnd whether it is the end of the file
  record Position(List<String> anchors, boolean isAtEnd) {
    public static final Position ANYWHERE = new Position(List.of(), false);
  }

  /// Replaces text that stands once in the file.
  record Replace(String path, String old, String text, Form form, Position position)
      implements Edit {}

  /// Makes a file that is missing or empty.
  record Create(String path, String text, Form form) implements Edit {}

  /// Gives the file this text, whatever it held.
  record Overwrite(String path, String text, Form form) implements Edit {}

  /// Makes the file end with a newline, or without one.
  record FinalNewline(String path, boolean isPresent) implements Edit {}

  record SetExecutable(String path, boolean isExecutable) implements Edit {}

  /// Deletes a file or a link.
  ///
  /// @param expected the text that the answer believes the file to hold, if it says
  record Delete(String path, @Nullable String expected) implements Edit {}

  record Rename(String path, String target) implements Edit {}

  /// Copies the file as it was before any edit, which is what git means by a copy.
  record Copy(String path, String target) implements Edit {}

  /// An edit from old and new text. Empty old text creates the file.
  static Edit of(String path, String old, String text, Form form) {
    return old.isEmpty()
        ? new Create(path, text, form)
        : new Replace(path, old, text, form, Position.ANYWHERE);
  }

  static DiagnosticException refused(String message) {
    return Diagnostic.error(message).help("no file was changed").failure();
  }
}
