package dev.lok.git;

import java.util.List;

/// One file that differs between two states of a repository.
///
/// @param patches the patches that git printed. There are two if a file became a link or the
///   reverse, and none if git printed nothing.
public record ChangedFile(Side before, Side after, boolean isUnmerged, List<FileDiff> patches) {
  /// The file in one of the two states.
  ///
  /// @param path the path, or empty if the file does not exist in this state
  /// @param id the blob id, which is not in the repository if the content is only on disk
  public record Side(String path, String mode, String id) {
    public boolean exists() {
      return !path.isEmpty();
    }

    public boolean isSubmodule() {
      return mode.equals("160000");
    }
  }

  public String path() {
    return after.exists() ? after.path : before.path;
  }
}
