package dev.lok.edit;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.MessageText;
import dev.lok.edit.parse.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Notices an edit that an answer gives a second time, often as a summary in another format.
///
/// An insertion would still find its old text, and so would be made twice.
final class RepeatDetector {
  /// What one edit alone would do to the file as it was.
  ///
  /// @param quoted where the edit's old text stands
  /// @param result the smallest change that gives the same text
  /// @param added the lines that the edit brings in
  private record Effect(Match quoted, Splice result, List<String> added) {
    boolean overlaps(Effect other) {
      return quoted.start() <= other.quoted.end()
          && other.quoted.start() <= quoted.end()
          && !added.isEmpty()
          && !other.added.isEmpty()
          && (added.containsAll(other.added) || other.added.containsAll(added));
    }
  }

  private record Splice(int start, int end, String text) {
    static Splice between(String before, String after) {
      int most = Math.min(before.length(), after.length());
      int head = 0;
      while (head < most && before.charAt(head) == after.charAt(head)) {
        head++;
      }
      int tail = 0;
      while (tail < most - head
          && before.charAt(before.length() - 1 - tail) == after.charAt(after.length() - 1 - tail)) {
        tail++;
      }
      return new Splice(head, before.length() - tail, after.substring(head, after.length() - tail));
    }

    boolean isInsertion() {
      return start == end;
    }
  }

  private final String name;
  private final String base;
  private final List<Edit.Replace> edits = new ArrayList<>();
  private final List<Effect> effects = new ArrayList<>();

  RepeatDetector(String name, String base) {
    this.name = name;
    this.base = base;
  }

  /// Whether `current` has this edit already. Refuses an edit that may or may not be a repeat.
  boolean isRepeat(Edit.Replace edit, String current) {
    Optional<Match> match = Match.ifOnly(base, edit);
    String alone = match.map(found -> found.replacedIn(base, edit.text())).orElse(base);
    Optional<Effect> effect =
        match.map(found -> new Effect(found, Splice.between(base, alone), addedLines(edit)));
    boolean stands = current.contains(edit.text());
    if (edits.contains(edit) || effect.filter(this::isKnown).isPresent()) {
      if (!stands) {
        throw unclear(edit);
      }
      return true;
    }
    if (match.isPresent() && (alone.equals(current) || isAlreadyInserted(edit, current))) {
      return true;
    }
    if (effect.filter(this::overlapsAnInsertion).isPresent()) {
      throw unclear(edit);
    }
    edits.add(edit);
    effect.ifPresent(effects::add);
    return false;
  }

  private boolean isKnown(Effect effect) {
    return effects.stream().anyMatch(earlier -> earlier.result.equals(effect.result));
  }

  private boolean isAlreadyInserted(Edit.Replace edit, String current) {
    return !edit.old().isEmpty()
        && edit.position().equals(Edit.Position.ANYWHERE)
        && edit.text().contains(edit.old())
        && current.contains(edit.text())
        && !base.contains(edit.text());
  }

  /// Edits that quote neighbouring lines and add the same ones are no repeat if they insert at
  /// different places, as when two functions each get the same first line.
  private boolean overlapsAnInsertion(Effect effect) {
    return effects.stream()
        .filter(earlier -> earlier.result.isInsertion() && effect.result.isInsertion())
        .filter(earlier -> lineOf(earlier.result.start) == lineOf(effect.result.start))
        .anyMatch(effect::overlaps);
  }

  private int lineOf(int offset) {
    return base.lastIndexOf('\n', offset - 1);
  }

  private static List<String> addedLines(Edit.Replace edit) {
    var added = new ArrayList<>(edit.text().lines().map(String::strip).toList());
    edit.old().lines().map(String::strip).forEach(added::remove);
    added.removeIf(String::isEmpty);
    return added;
  }

  private DiagnosticException unclear(Edit.Replace edit) {
    return Edit.refused(
        "it is unclear whether the edit of `"
            + MessageText.glimpse(edit.old(), 60)
            + "` in "
            + name
            + " repeats an earlier one; give each change once");
  }
}
