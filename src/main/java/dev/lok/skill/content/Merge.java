package dev.lok.skill.content;

import static java.util.Objects.requireNonNullElse;

import dev.lok.git.LineDiff;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/// The result of merging local edits with an update, file by file. The content is usable only if
/// there are no conflicts.
public record Merge(SkillFiles content, List<String> conflicts) {
  public static Merge of(SkillFiles base, SkillFiles ours, SkillFiles theirs) {
    var paths = new TreeSet<>(ours.files().keySet());
    paths.addAll(theirs.files().keySet());
    var files = new TreeMap<String, Blob>();
    var conflicts = new ArrayList<String>();
    for (String path : paths) {
      Blob was = base.files().get(path);
      Blob mine = ours.files().get(path);
      Blob other = theirs.files().get(path);
      if (mine != null && other != null) {
        both(was, mine, other)
            .ifPresentOrElse(merged -> files.put(path, merged), () -> conflicts.add(path));
      } else if (was == null) {
        files.put(path, requireNonNullElse(mine, other));
      } else if (!isSame(was, requireNonNullElse(mine, other))) {
        conflicts.add(path); // One side deleted what the other changed.
      }
    }
    // A path that is a file on one side and a folder on the other is a conflict.
    files.keySet().stream()
        .filter(path -> !files.subMap(path + "/", path + "0").isEmpty())
        .forEach(conflicts::add);
    return new Merge(new SkillFiles(files), conflicts);
  }

  private static Optional<Blob> both(@Nullable Blob was, Blob mine, Blob other) {
    Blob.Mode mode = was != null && was.mode() == mine.mode() ? other.mode() : mine.mode();
    if (isSame(other, mine) || isSame(was, other)) {
      return Optional.of(new Blob(mine.bytes(), mode));
    }
    if (isSame(was, mine)) {
      return Optional.of(new Blob(other.bytes(), mode));
    }
    return was == null || mode == Blob.Mode.LINK
        ? Optional.empty()
        : LineDiff.merge(was.bytes(), mine.bytes(), other.bytes())
            .map(bytes -> new Blob(bytes, mode));
  }

  private static boolean isSame(@Nullable Blob one, Blob other) {
    return one != null && one.hash().equals(other.hash());
  }
}
