package dev.lok.edit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.edit.FileState.Absent;
import dev.lok.edit.FileState.Link;
import dev.lok.edit.FileState.Regular;
import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.Hunk;
import dev.lok.files.TextFiles;
import dev.lok.git.FileDiff;
import dev.lok.git.LineDiff;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/// One file before and after.
public record FileChange(Path path, FileState before, FileState after) {
  /// Reads an entry of a checkpoint. Version 1 had bare bytes on each side, and one mode for both.
  static FileChange of(Json json) {
    String sharedMode = json.get("mode").string();
    return new FileChange(
        Path.of(json.get("path").string()),
        decode(json.get("before"), sharedMode),
        decode(json.get("after"), sharedMode));
  }

  Json toJson() {
    return Json.object()
        .with("path", path.toString())
        .with("before", encode(before))
        .with("after", encode(after));
  }

  /// The folders above the file, the nearest first.
  Stream<Path> folders() {
    return Stream.iterate(path.getParent(), Objects::nonNull, Path::getParent);
  }

  boolean changesAnything() {
    return !before.hasSameContent(after) || changesMode();
  }

  /// What taking this change back should write over `now`: the earlier file with this content. A
  /// mode that the change did not touch stays as the user has it now.
  FileState reverted(FileState content, FileState now) {
    return content instanceof Regular earlier && now instanceof Regular current && !changesMode()
        ? new Regular(earlier.bytes(), current.mode())
        : content;
  }

  void writeTo(Path root) {
    if (!changesAnything()) {
      return;
    }
    if (FileState.linkAbove(root, path).isPresent()) {
      throw Edit.refused("a folder above " + path + " has become a link");
    }
    after.write(root.resolve(path));
  }

  String diff() {
    return modeLines()
        + (before.exists() ? "--- " + name("a/") : "--- /dev/null")
        + (after.exists() ? "\n+++ " + name("b/") + "\n" : "\n+++ /dev/null\n")
        + hunks();
  }

  FileDiff fileDiff() {
    String oldPath = before.exists() ? path.toString() : "";
    String newPath = after.exists() ? path.toString() : "";
    return isBinary(before) || isBinary(after)
        ? new FileDiff(oldPath, newPath, modeLines(), List.of(), FileDiff.BINARY)
        : new FileDiff(
            oldPath, newPath, modeLines(), FileDiff.of(oldPath, newPath, hunks(), "").hunks(), "");
  }

  /// The number of lines that are added or removed.
  long size() {
    return hunks().lines().filter(Hunk::isChange).count();
  }

  /// The number of lines that have this sign, `+` or `-`, in the diff.
  long lines(String sign) {
    return hunks().lines().filter(line -> line.startsWith(sign)).count();
  }

  private boolean changesMode() {
    return before instanceof Regular old
        && after instanceof Regular now
        && !old.mode().equals(now.mode());
  }

  private String modeLines() {
    String old = gitMode(before);
    String now = gitMode(after);
    String lines;
    if (!before.exists()) {
      lines = now.equals("100644") ? "" : "new file mode " + now + "\n";
    } else if (!after.exists()) {
      lines = before instanceof Link ? "deleted file mode " + old + "\n" : "";
    } else {
      lines = old.equals(now) ? "" : "old mode " + old + "\nnew mode " + now + "\n";
    }
    return lines.isEmpty() ? "" : "diff --git " + name("a/") + " " + name("b/") + "\n" + lines;
  }

  /// A name with a line break or another control character is quoted, so that it stays one line.
  private String name(String side) {
    String name = side + path;
    return name.chars().anyMatch(Character::isISOControl) ? JsonText.compact(Json.of(name)) : name;
  }

  private String hunks() {
    return isBinary(before) || isBinary(after)
        ? "Binary files differ\n"
        : LineDiff.hunks(text(before), text(after));
  }

  private static boolean isBinary(FileState state) {
    return state instanceof Regular file && TextFiles.isBinary(file.bytes());
  }

  private static String gitMode(FileState state) {
    return switch (state) {
      case Absent _ -> "";
      case Link _ -> "120000";
      case Regular file -> file.isExecutable() ? "100755" : "100644";
    };
  }

  private static byte[] text(FileState state) {
    String text =
        switch (state) {
          case Absent _ -> "";
          case Link link -> link.target();
          case Regular file -> TextFiles.decode(file.bytes(), "", _ -> {});
        };
    return text.getBytes(UTF_8);
  }

  private static Json encode(FileState state) {
    return switch (state) {
      case Absent _ -> Json.NULL;
      case Link link -> Json.object().with("link", link.target());
      case Regular file ->
          Json.object()
              .with("bytes", Base64.getEncoder().encodeToString(file.bytes()))
              .with("mode", file.mode());
    };
  }

  private static FileState decode(Json json, String sharedMode) {
    if (json.isNull()) {
      return new Absent();
    }
    if (json instanceof Json.Str) {
      return new Regular(Base64.getDecoder().decode(json.string()), sharedMode);
    }
    return json.fields().containsKey("link")
        ? new Link(json.get("link").string())
        : new Regular(
            Base64.getDecoder().decode(json.get("bytes").string()), json.get("mode").string());
  }
}
