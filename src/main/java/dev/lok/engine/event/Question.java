package dev.lok.engine.event;

import static java.util.stream.Collectors.joining;

import dev.lok.files.Sha256;
import dev.lok.review.Finding;
import java.util.List;

/// What a step asks the user.
///
/// @param text an input step's prompt, the diff of the edits, or the findings to file
/// @param options the answers that an input step accepts, or empty if it accepts any
public record Question(Kind kind, String text, List<String> options) {
  public enum Kind {
    INPUT,
    EDITS,
    ISSUES
  }

  public static Question ofEdits(String diff) {
    return new Question(Kind.EDITS, diff, List.of());
  }

  public static Question ofIssues(List<Finding> findings) {
    return new Question(
        Kind.ISSUES, findings.stream().map(Question::describe).collect(joining("\n\n")), List.of());
  }

  private static String describe(Finding finding) {
    Finding.Claim claim = finding.claim();
    return String.join(
            "\n", finding.place().label() + ": " + claim.title(), claim.detail(), claim.fix())
        .strip();
  }

  /// Identifies the question, so that an answer from another process counts for no other.
  public String digest() {
    return Sha256.hex(kind + "\n" + options + "\n" + text);
  }
}
