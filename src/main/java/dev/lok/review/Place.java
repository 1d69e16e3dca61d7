package dev.lok.review;

/// Where a finding is.
///
/// @param quote the source line, or if it was not found, what the model gave for it
/// @param twins how many lines above it in the file have the same text
/// @param deleted whether the change deletes the line; the number is then where it stood
/// @param doubt why the finding is not grounded, or empty
/// @param context what the model was shown around the line
public record Place(
    String file,
    int line,
    String quote,
    long twins,
    boolean deleted,
    String doubt,
    String context) {
  public boolean isGrounded() {
    return doubt.isEmpty();
  }

  public String label() {
    return file + (line > 0 ? ":" + line : "") + (deleted ? " (a deleted line)" : "");
  }
}
