package dev.lok.skill.content;

import dev.lok.files.TextFiles;
import dev.lok.git.LineDiff;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// Compares two sets of changes to the same files.
public final class Overlap {
  private Overlap() {}

  /// Whether `one` and `other` both change the same line, mode or file of `base`.
  public static boolean exists(SkillFiles base, SkillFiles one, SkillFiles other) {
    return changedPaths(base, one).stream()
        .anyMatch(
            path -> exists(base.files().get(path), one.files().get(path), other.files().get(path)));
  }

  /// Returns the paths whose bytes or modes differ.
  public static Collection<String> changedPaths(SkillFiles one, SkillFiles other) {
    var paths = new TreeSet<>(one.files().keySet());
    paths.addAll(other.files().keySet());
    paths.removeIf(path -> isSame(one.files().get(path), other.files().get(path)));
    return paths;
  }

  /// Whether both sets of files have the same bytes and modes.
  public static boolean isSame(SkillFiles one, SkillFiles other) {
    return changedPaths(one, other).isEmpty();
  }

  public static boolean isSame(@Nullable Blob one, @Nullable Blob other) {
    return (one == null || other == null)
        ? Objects.equals(one, other)
        : one.hash().equals(other.hash()) && one.mode() == other.mode();
  }

  private static boolean exists(@Nullable Blob base, @Nullable Blob one, @Nullable Blob other) {
    if (isSame(base, other)) {
      return false;
    } else if (base == null || one == null) {
      return true;
    } else if (other != null && one.mode() != base.mode() && other.mode() != base.mode()) {
      return true;
    }
    byte[] others = other == null ? new byte[0] : other.bytes();
    if (List.of(base.bytes(), one.bytes(), others).stream().anyMatch(TextFiles::isBinary)) {
      return !one.hash().equals(base.hash())
          && (other == null || !other.hash().equals(base.hash()));
    }
    return LineDiff.overlap(base.bytes(), one.bytes(), others);
  }
}
