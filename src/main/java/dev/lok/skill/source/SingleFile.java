package dev.lok.skill.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.TreeEntry;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.SourceTree;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/// A source that is one downloaded or local file: an archive, a `SKILL.md` or a workflow.
///
/// @param source the address as the lock records it
record SingleFile(String source) {
  /// Unpacks the file. Throws a `DiagnosticException` if it is none of the supported kinds.
  Snapshot unpack(byte[] bytes) {
    var origin = new LockedSource(source, null, "", null);
    String file = source.replaceFirst("\\?.*", "");
    Optional<SourceTree> archive = Archives.open(bytes, source);
    if (archive.isPresent()) {
      // Strip a single top folder. Its name often includes a version, and paths in the lock must
      // survive an update.
      SortedMap<String, TreeEntry> top = archive.get().top().items();
      return top.size() == 1 && top.firstEntry().getValue() instanceof TreeEntry.Folder only
          ? new Snapshot(new SourceTree(only), origin, top.firstKey())
          : new Snapshot(archive.get(), origin, Snapshot.nameOf(file));
    }
    boolean isPage =
        new String(bytes, 0, Math.min(bytes.length, 200), UTF_8)
            .matches("(?is)\\s*<(!doctype|html).*");
    if (isPage || !file.matches("(?is).*\\.(md|toml)")) {
      throw Diagnostic.error(
              source + (isPage ? " is a web page" : " is not an archive, a SKILL.md or a workflow"))
          .help(
              "lok reads zip, .skill, tar and tar.gz; a download that needs a sign-in gives a page instead")
          .failure();
    }
    String name = file.endsWith(".toml") ? file.substring(file.lastIndexOf('/') + 1) : "SKILL.md";
    var folder =
        new TreeEntry.Folder(
            () -> new TreeMap<>(Map.of(name, new TreeEntry.File(false, _ -> bytes))));
    return new Snapshot(
        new SourceTree(folder), origin, Snapshot.nameOf(file.replaceFirst("(?i)/SKILL\\.md$", "")));
  }
}
