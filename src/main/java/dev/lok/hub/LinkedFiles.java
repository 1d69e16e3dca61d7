package dev.lok.hub;

import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.LineEndings;
import dev.lok.skill.content.Overlap;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/// Handles a skill's files that are links in the hub, or are below links. They are installed as
/// copies.
///
/// @param path the skill's location in the hub
record LinkedFiles(SourceTree hub, String path) {
  /// Returns the paths that a commit must write or remove. A link is kept unless its copy was
  /// changed or its target is removed. It then becomes a real file or folder, so all of its files
  /// are written.
  Set<String> toWrite(SkillFiles theirs, SkillFiles ours) {
    var changed = new HashSet<>(Overlap.changedPaths(theirs, ours));
    var removed = new HashSet<String>();
    changed.stream()
        .filter(name -> !ours.files().containsKey(name))
        .forEach(name -> removed.add(SourceTree.join(path, name)));
    Map<String, String> links = new HashMap<>();
    theirs.files().keySet().forEach(name -> linkOf(name).ifPresent(link -> links.put(name, link)));
    for (String link : Set.copyOf(links.values())) {
      var copies = links.keySet().stream().filter(name -> link.equals(links.get(name))).toList();
      if (changed.stream().anyMatch(name -> (name + "/").startsWith(link + "/"))
          || copies.stream().map(this::target).anyMatch(removed::contains)) {
        changed.addAll(copies);
      }
    }
    return changed;
  }

  /// Updates the installed copies to match their links' targets, unless they were edited again.
  static void refresh(Path place, SkillFiles sent, SkillFiles inHub) {
    for (String name : Overlap.changedPaths(sent, inHub)) {
      Path file = place.resolve(name);
      Blob before = sent.files().get(name);
      Blob now = inHub.files().get(name);
      boolean isAsSent =
          before == null
              ? !Folders.isTaken(file)
              : Files.isRegularFile(file)
                  && LineEndings.areAllThatDiffers(
                      DiskTreeReader.read(file, Integer.MAX_VALUE), before.bytes());
      if (now != null
          && isAsSent
          && Folders.resolved(file).equals(Folders.resolved(place).resolve(name))) {
        SafeWrites.replace(file, now.bytes());
        var _ = file.toFile().setExecutable(now.mode() == Blob.Mode.EXECUTABLE, false);
      }
    }
  }

  /// Returns the first link on the path to a file.
  private Optional<String> linkOf(String name) {
    String way = "";
    for (String part : name.split("/", -1)) {
      way = SourceTree.join(way, part);
      if (!target(way).equals(SourceTree.join(target(""), way))) {
        return Optional.of(way);
      }
    }
    return Optional.empty();
  }

  private String target(String name) {
    return hub.find(SourceTree.join(path, name)).map(SourceTree.Spot::path).orElse("");
  }
}
