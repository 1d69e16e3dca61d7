package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import java.util.Collections;
import java.util.List;

/// A part of an answer that may be an edit, though no parser could read it as one.
///
/// It is harmless only if it repeats what the files hold or what the real edits do. Otherwise the
/// whole answer is refused.
public sealed interface Leftover {
  /// The text of one file before and after the edits. A missing file has none.
  record Versions(String before, String after) {}

  String refusal();

  /// A code fence.
  ///
  /// @param paths the files that the prose above it names
  record Snippet(List<String> paths, List<String> lines, String refusal) implements Leftover {
    /// A quotation may skip lines, but keeps their order.
    public boolean quotes(Versions file) {
      List<String> quoted =
          trimmed(lines).stream().filter(line -> !Placeholders.mayBeOne(line)).toList();
      return isSubsequence(quoted, file.before) || isSubsequence(quoted, file.after);
    }

    private static boolean isSubsequence(List<String> quoted, String text) {
      int found = 0;
      for (String line : trimmed(text.lines().toList())) {
        if (found < quoted.size() && line.equals(quoted.get(found))) {
          found++;
        }
      }
      return found == quoted.size();
    }
  }

  /// A fence with removed and added lines, but without the header of a diff.
  record BareHunks(List<Hunk> hunks, String refusal) implements Leftover {
    public boolean areMadeIn(List<Versions> files) {
      return hunks.stream().allMatch(hunk -> files.stream().anyMatch(file -> isMade(hunk, file)));
    }

    private static boolean isMade(Hunk hunk, Versions file) {
      List<String> old = trimmed(hunk.before());
      List<String> text = trimmed(hunk.after());
      return holds(file.before, old)
          && (text.isEmpty() ? !holds(file.after, old) : holds(file.after, text))
          && (!holds(file.before, text) || !holds(file.after, old));
    }

    private static boolean holds(String text, List<String> lines) {
      return Collections.indexOfSubList(trimmed(text.lines().toList()), lines) >= 0;
    }
  }

  /// A command or a sentence that deletes or renames a file.
  record Removal(String path, String line) implements Leftover {
    @Override
    public String refusal() {
      return "`"
          + MessageText.glimpse(line, 60)
          + "` asks to delete or rename "
          + path
          + ", but no edit does; give that as an edit, such as {\"file\": \""
          + path
          + "\", \"delete\": true}";
    }
  }

  private static List<String> trimmed(List<String> lines) {
    return lines.stream().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }
}
