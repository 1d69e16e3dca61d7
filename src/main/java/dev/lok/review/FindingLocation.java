package dev.lok.review;

/// The location of a finding in the code.
///
/// @param column where the quote starts on the line, counted from 1, or 0 if unknown
/// @param quote the source line, or the model's quote if the line was not found
/// @param twins the number of earlier lines in the file that have the same text
/// @param deleted whether the change deletes the line, in which case `line` is where it used to be
/// @param doubt the reason why the finding is not grounded, or empty
/// @param context the text that the model was shown around the line
public record FindingLocation(
    String file,
    int line,
    int column,
    String quote,
    long twins,
    boolean deleted,
    String doubt,
    String context) {
  static FindingLocation doubted(String file, int line, String quote, String doubt) {
    return new FindingLocation(file, line, 0, quote, 0, false, doubt, "");
  }

  public boolean isGrounded() {
    return doubt.isEmpty();
  }

  public String label() {
    return file + (line > 0 ? ":" + line : "") + (deleted ? " (a deleted line)" : "");
  }
}
