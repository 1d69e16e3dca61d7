package dev.lok.review;

/// Where a finding is.
///
/// @param column where the quote starts on the line, from 1; 0 if that is not known
/// @param quote the source line, or if it was not found, what the model gave for it
/// @param twins how many lines above it in the file have the same text
/// @param deleted whether the change deletes the line; the number is then where it stood
/// @param doubt why the finding is not grounded, or empty
/// @param context what the model was shown around the line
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
