package dev.lok.skill;

import dev.lok.diagnostic.MessageText;
import dev.lok.skill.content.Litter;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.store.FileTransaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;

/// Decides what happens to the [Litter] in the folders that one [LibraryTransaction] replaces or
/// removes.
public final class LitterKeeping {
  private final SkillLibrary library;
  private final Consumer<Path> backUp;
  private final Set<Path> spared = new HashSet<>();

  LitterKeeping(SkillLibrary library, Consumer<Path> backUp) {
    this.library = library;
    this.backUp = backUp;
  }

  /// Returns a step that moves the litter into the folder that replaces `folder`. Litter that
  /// collides with the new files is backed up.
  FileTransaction.Builder replacing(LibraryEntry old, Path folder, SkillFiles content) {
    List<String> litter = library.installed(old).at(folder).litter();
    var paths = new TreeSet<>(content.files().keySet());
    var kept = new ArrayList<String>();
    for (String path : litter) {
      if (isFree(path, paths)) {
        kept.add(path);
        spared.add(folder.resolve(path));
      } else {
        backUp.accept(folder.resolve(path));
      }
    }
    return staged -> {
      for (String path : kept) {
        Litter.carry(folder.resolve(path), staged.resolve(path));
      }
    };
  }

  /// Handles the litter of a folder that is being removed. Editors' files are backed up. The rest
  /// can be regenerated, so it is deleted with a note.
  void removing(LibraryEntry old, Path folder) {
    if (Files.isSymbolicLink(folder)) {
      return; // Only the link is removed.
    }
    InstalledFiles installed = library.installed(old).at(folder);
    List<String> litter = installed.litter();
    boolean isSure = !litter.isEmpty() && installed.knowsLitter();
    var deleted = new ArrayList<String>();
    for (String path : litter) {
      Path entry = folder.resolve(path);
      if (!isSure || Litter.isDraft(String.valueOf(entry.getFileName()))) {
        backUp.accept(entry);
      } else {
        spared.add(entry);
        deleted.add(path);
      }
    }
    if (!deleted.isEmpty()) {
      library
          .listener()
          .note(
              "The litter in "
                  + library.environment().display(folder)
                  + " is deleted too: "
                  + named(deleted));
    }
  }

  /// Whether a backup of the enclosing folder may leave out this entry.
  boolean isSpared(Path entry) {
    return spared.contains(entry);
  }

  /// Lists the first few paths, for a message.
  public static String named(List<String> litter) {
    return MessageText.firstOf(litter, 5);
  }

  private static boolean isFree(String path, SortedSet<String> files) {
    for (Path part = Path.of(path); part != null; part = part.getParent()) {
      if (files.contains(part.toString())) {
        return false;
      }
    }
    return files.subSet(path + "/", path + "0").isEmpty();
  }
}
