package dev.lok.material;

import dev.lok.edit.Boundary;
import dev.lok.files.Folders;
import dev.lok.files.TextFiles;
import dev.lok.git.Inventory;
import dev.lok.git.WorkingTree;
import dev.lok.process.Completion;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The state of a project's files that is under review. It gives no file that lok would not send.
///
/// @param revision a commit, [#INDEX] or [#DISK]; null where the files are not on this machine
public record Edition(Inventory inventory, @Nullable String revision, List<Gap> withheld) {
  static final String INDEX = ":0";
  static final String DISK = "";

  public static Edition onDisk(Inventory inventory) {
    return new Edition(inventory, DISK, List.of());
  }

  /// `path` is a model's, and starts at the top.
  public Optional<String> read(String path) throws InterruptedException {
    if (revision == null || path.isEmpty() || path.startsWith("/") || path.indexOf('\0') >= 0) {
      return Optional.empty();
    }
    Path top = inventory.top();
    String real = top.relativize(Folders.resolved(top.resolve(path))).toString();
    if (Exclusions.isSecret(path)
        || Exclusions.isSecret(real)
        || withheld.stream().anyMatch(gap -> gap.file().equals(real))) {
      return Optional.empty();
    }
    Optional<String> text =
        revision.equals(DISK)
            ? new Boundary(top, top).read(path, 16 * TextFiles.MIB)
            : Optional.of(
                    new WorkingTree(inventory.git(), top)
                        .run("cat-file", "blob", revision + ":" + path))
                .filter(Completion::succeeded)
                .map(Completion::stdout);
    return text.isEmpty()
            || Exclusions.holdsKey(text.get())
            || inventory.ignoredAmong(List.of(real)).contains(real)
        ? Optional.empty()
        : text;
  }
}
