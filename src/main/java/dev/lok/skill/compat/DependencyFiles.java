package dev.lok.skill.compat;

import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TextFiles;
import dev.lok.files.TreeEntry;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.SourceTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/// Finds and reads a skill's dependency files, at any depth.
final class DependencyFiles {
  private static final int MOST_MIB = 4;

  /// Folders that are skipped because their files are not the skill's own.
  private static final Set<String> INSTALLED =
      Set.of("node_modules", "site-packages", ".venv", ".git");

  private DependencyFiles() {}

  static List<Dependency> in(Path folder) {
    var found = new ArrayList<Dependency>();
    SourceTree skill =
        DiskTreeReader.of(
            folder,
            path ->
                INSTALLED.contains(String.valueOf(path.getFileName()))
                    || Files.exists(path.resolve("pyvenv.cfg")));
    walk(skill, new SourceTree.Spot("", skill.top()), found);
    return found.stream().distinct().toList();
  }

  private static void walk(SourceTree skill, SourceTree.Spot folder, List<Dependency> found) {
    var below = new ArrayList<SourceTree.Spot>();
    try {
      SourceTree.itemsOf(folder)
          .forEach(
              (name, item) -> {
                String path = SourceTree.join(folder.path(), name);
                if (item instanceof TreeEntry.Folder) {
                  below.add(new SourceTree.Spot(path, item));
                } else {
                  read(skill, path, name, found);
                }
              });
    } catch (DiagnosticException e) {
      found.add(new Dependency.Unreadable(folder.path() + "/", e.firstError().message()));
    }
    below.forEach(spot -> walk(skill, spot, found));
  }

  private static void read(SourceTree skill, String path, String name, List<Dependency> found) {
    switch (name.toLowerCase(Locale.ROOT)) {
      case "requirements.txt" -> found.addAll(RequirementsTxt.read(skill, path));
      case "pyproject.toml" ->
          text(skill, path, found)
              .ifPresent(text -> found.addAll(Pyproject.read(skill, path, text)));
      case "package.json" ->
          text(skill, path, found).ifPresent(text -> found.addAll(PackageJson.read(path, text)));
      default -> {}
    }
  }

  /// Returns the text of a file in the skill. If it cannot be read, the reason is added to `found`.
  static Optional<String> text(SourceTree skill, String path, List<Dependency> found) {
    String reason = "it is not a file inside the skill";
    try {
      if (skill.find(path).map(SourceTree.Spot::item).orElse(null) instanceof TreeEntry.File file) {
        byte[] bytes = file.bytes().apply(MOST_MIB * TextFiles.MIB + 1);
        if (bytes.length > MOST_MIB * TextFiles.MIB) {
          reason = "it is larger than " + MOST_MIB + " MiB";
        } else if (TextFiles.isBinary(bytes)) {
          reason = "it is not text in UTF-8";
        } else {
          return Optional.of(TextFiles.decode(bytes, path, _ -> {}));
        }
      }
    } catch (DiagnosticException e) {
      reason = e.firstError().message();
    }
    found.add(new Dependency.Unreadable(path, reason));
    return Optional.empty();
  }
}
