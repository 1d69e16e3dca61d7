package dev.lok.skill.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.lok.agent.Agent;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/// Recognises and restores links that git checked out as text. With `core.symlinks=false`, git
/// writes a link as a file that contains the target's path.
public final class TextLinks {
  private static final int LONGEST = 1024;

  private TextLinks() {}

  /// Returns where the file would point as a link, if it contains only a relative path.
  public static Optional<Path> target(Path file) {
    return text(file)
        .map(text -> Folders.resolved(requireNonNull(file.getParent())).resolve(text))
        .map(Folders::resolved);
  }

  /// Restores the text links that point to a skill or a skills folder inside the project.
  ///
  /// @return the files that are now links
  ///
  /// @return the files that are links now
  public static List<Path> mend(ScopePaths paths, List<Agent> agents) {
    List<Path> folders =
        Stream.concat(
                Stream.of(paths.store()),
                agents.stream().flatMap(agent -> Stream.ofNullable(agent.folder(paths.global()))))
            .distinct()
            .toList();
    var mended = new ArrayList<Path>();
    for (Path folder : folders) {
      Predicate<Path> isFolder =
          target ->
              Files.isDirectory(target)
                  || folders.stream().anyMatch(known -> Folders.resolved(known).startsWith(target));
      AgentFolder.obstacleTo(folder)
          .filter(file -> mend(file, paths, isFolder))
          .ifPresent(mended::add);
    }
    for (Path folder : folders) {
      for (Path entry : Files.isReadable(folder) ? Folders.list(folder) : List.<Path>of()) {
        if (mend(entry, paths, target -> Files.exists(target.resolve("SKILL.md")))) {
          mended.add(entry);
        }
      }
    }
    return mended;
  }

  private static boolean mend(Path file, ScopePaths paths, Predicate<Path> fits) {
    Optional<String> text = text(file);
    if (text.isEmpty()
        || paths.leadsOut(file)
        || target(file)
            .filter(target -> !paths.leadsOut(target) && !Folders.resolved(file).startsWith(target))
            .filter(fits)
            .isEmpty()) {
      return false;
    }
    Path link = file.resolveSibling(".lok-" + SafeWrites.randomName());
    try {
      Files.createSymbolicLink(link, Path.of(text.get()));
      Files.move(link, file, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException | UnsupportedOperationException e) {
      // The disk does not support links. The file is reported later, or replaced by a copy.
      var _ = link.toFile().delete();
      return false;
    }
  }

  private static Optional<String> text(Path file) {
    try {
      return Files.isRegularFile(file, NOFOLLOW_LINKS) && Files.size(file) <= LONGEST
          ? Optional.of(Files.readString(file)).filter(text -> text.matches("(?!/)\\P{Cc}+"))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
