package dev.lok.edit;

import dev.lok.edit.FileState.Link;
import dev.lok.edit.FileState.Regular;
import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.Leftover;
import dev.lok.edit.parse.LineCursor;
import dev.lok.files.TextFiles;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// What one path holds while an answer's edits are worked out in memory.
final class TextBuffer {
  private final Path path;
  private final FileState before;

  /// What the path holds, apart from the edits in `text`.
  private FileState state;

  /// Null until the text is edited, so that a binary file can still be renamed or deleted.
  private @Nullable TextDraft text;

  TextBuffer(Path path, FileState before) {
    this.path = path;
    this.before = before;
    this.state = before;
  }

  FileState before() {
    return before;
  }

  FileState current() {
    return text != null && state instanceof Regular file
        ? new Regular(text.bytes(), file.mode())
        : state;
  }

  boolean exists() {
    return state.exists();
  }

  /// The text of a file that must be there.
  TextDraft text() {
    if (text == null) {
      text = new TextDraft(path.toString(), requireFile().bytes());
    }
    return text;
  }

  /// The text of a file that is made if it is missing.
  TextDraft textOrNew() {
    if (!exists()) {
      state =
          before instanceof Regular replaced
              ? new Regular(new byte[0], replaced.mode())
              : new Regular(new byte[0], Regular.DEFAULT_MODE);
    }
    return text();
  }

  void setExecutable(boolean isExecutable) {
    state = requireFile().withExecutable(isExecutable);
  }

  /// @param expected the text that the answer believes the file to hold, if it says
  void delete(@Nullable String expected) {
    if (!exists() && before.exists()) {
      return;
    }
    if (state instanceof Link link) {
      // git shows a link as a file that holds the path which the link points to.
      requireText(link.target(), expected);
    } else if (expected != null) {
      requireText(plainText(requireFile()), expected);
    } else {
      requireFile();
    }
    if (!current().hasSameContent(before)) {
      throw Edit.refused("the answer both writes and deletes " + path + "; do only one");
    }
    clear();
  }

  /// Takes the file away from this path, to give it to another.
  Regular moveAway() {
    Regular file = asFile(current());
    clear();
    return file;
  }

  Regular original() {
    return asFile(before);
  }

  void receive(Regular file) {
    if (exists()) {
      throw Edit.refused(path + " exists, so no file can be renamed or copied to it");
    }
    state = file;
  }

  Leftover.Versions versions() {
    return new Leftover.Versions(plainText(before), plainText(current()));
  }

  FileChange change() {
    var change = new FileChange(path, before, current());
    if (before instanceof Regular file && file.isReadOnly() && change.changesAnything()) {
      throw Edit.refused(
          path + " is read-only; leave it as it is, unless the user runs `chmod u+w` on it");
    }
    return change;
  }

  private void clear() {
    state = new FileState.Absent();
    text = null;
  }

  private void requireText(String actual, @Nullable String expected) {
    if (expected != null && !withoutEndSpaces(actual).equals(withoutEndSpaces(expected))) {
      throw Edit.refused(
          "the diff that deletes "
              + path
              + " does not show the text that the file holds; show all of it, or give {\"file\": \""
              + path
              + "\", \"delete\": true}");
    }
  }

  private static String withoutEndSpaces(String text) {
    return LineCursor.text(
            text.replace(EncodedText.BYTE_ORDER_MARK, "")
                .lines()
                .map(String::stripTrailing)
                .toList())
        .stripTrailing();
  }

  private String plainText(FileState of) {
    if (!(of instanceof Regular file)) {
      return "";
    }
    // A binary file gets a text that no diff can quote.
    return TextFiles.isBinary(file.bytes())
        ? "\0"
        : EncodedText.of(path.toString(), file.bytes()).plain();
  }

  private Regular requireFile() {
    return asFile(state);
  }

  private Regular asFile(FileState of) {
    if (of instanceof Regular file) {
      return file;
    }
    throw Edit.refused(
        of instanceof Link
            ? path + " is a link; an edit can delete a link, but cannot rename or copy one"
            : "there is no file " + path);
  }
}
