package dev.lok.skill.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.files.TreeEntry;
import dev.lok.git.Checkout;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.DigestSearch;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.LineEndings;
import dev.lok.skill.content.Litter;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/// Reads a local folder as a source, so that every checkout of it yields the same files.
final class FolderSource {
  private final SourceTree disk;
  private final Checkout checkout;

  FolderSource(Path folder, Predicate<Path> isOwn, Checkout checkout) {
    this.disk = DiskTreeReader.of(folder, isOwn);
    this.checkout = checkout;
  }

  /// Returns the folder's tree. Litter counts as content only if git tracks it.
  SourceTree tree() {
    var tracked = new TreeSet<>(checkout.tracked());
    return new SourceTree(
        folder("", disk.top()),
        path -> tracked.contains(path) || !tracked.subSet(path + "/", path + "0").isEmpty());
  }

  /// Returns the files at a path, if some reading of them has this digest. An older lock may cover
  /// litter, or the line endings of one particular checkout.
  Optional<SkillFiles> matching(String path, String digest) {
    SourceTree tree = tree();
    return tree.find(path)
        .flatMap(
            spot -> {
              var files = new TreeMap<>(tree.content(spot, _ -> {}).files());
              var litter = new TreeMap<String, Blob>();
              disk.find(path).ifPresent(same -> collectLitter("", same, litter));
              litter.keySet().removeAll(files.keySet());
              Predicate<String> mayConvert =
                  inner ->
                      checkout.mayConvert(
                          inner.isEmpty() ? spot.path() : SourceTree.join(spot.path(), inner));
              return DigestSearch.find(
                  digest, new SkillFiles(files), new SkillFiles(litter), _ -> false, mayConvert);
            });
  }

  private void collectLitter(String at, SourceTree.Spot folder, SortedMap<String, Blob> litter) {
    SourceTree.itemsOf(folder)
        .forEach(
            (name, item) -> {
              String path = SourceTree.join(at, name);
              var spot = new SourceTree.Spot(SourceTree.join(folder.path(), name), item);
              if (Litter.isEntry(name, item instanceof TreeEntry.Folder)) {
                new Diagnostics()
                    .attempt(() -> disk.content(spot, _ -> {}))
                    .orElse(SkillFiles.NONE)
                    .files()
                    .forEach(
                        (inner, blob) ->
                            litter.put(inner.isEmpty() ? path : path + "/" + inner, blob));
              } else if (!name.equals(".git")) {
                collectLitter(path, spot, litter);
              }
            });
  }

  private TreeEntry.Folder folder(String at, TreeEntry.Folder folder) {
    return new TreeEntry.Folder(
        () -> {
          var items = new TreeMap<>(folder.items());
          items.replaceAll(
              (name, item) -> {
                String path = SourceTree.join(at, name);
                return switch (item) {
                  case TreeEntry.Folder inner -> folder(path, inner);
                  case TreeEntry.File file when checkout.tracked().contains(path) ->
                      file(path, file);
                  default -> item;
                };
              });
          return items;
        });
  }

  private TreeEntry file(String path, TreeEntry.File file) {
    if (checkout.isLinkAsText(path)) {
      var text = new Blob(file.bytes().apply(Blob.LONGEST_LINK), Blob.Mode.FILE);
      if (text.couldBeLinkTarget()) {
        return new TreeEntry.Link(new String(text.bytes(), UTF_8));
      }
    }
    return new TreeEntry.File(
        checkout.isExecutable(path, file.executable()),
        most -> {
          byte[] bytes = file.bytes().apply(most);
          if (bytes.length == most) { // Keep the length, which shows the truncation.
            return bytes;
          }
          byte[] plain = LineEndings.toLf(new Blob(bytes, Blob.Mode.FILE)).bytes();
          return plain.length < bytes.length && checkout.storesLineFeeds(path) ? plain : bytes;
        });
  }
}
