package dev.lok.skill.source;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import java.util.function.Consumer;

/// A source as it was at one time.
///
/// @param origin its path is the part of the tree that was asked for
/// @param name what to call a skill at the top that declares no name
public record Snapshot(SourceTree tree, LockedSource origin, String name) {
  /// Throws a `DiagnosticException` if nothing is there.
  public SourceTree.Spot spot(String path) {
    return tree.find(path)
        .orElseThrow(
            () ->
                Diagnostic.error(origin.label() + " has no " + path)
                    .help("check the path; --list on the whole source shows what it has")
                    .failure());
  }

  public SkillFiles content(String path, Consumer<Diagnostic> warnings) {
    return tree.content(spot(path), warnings);
  }

  /// `kit` of `https://example.com/acme/kit.git`
  static String nameOf(String address) {
    return address
        .replaceFirst("(?i)(\\.(git|zip|skill|tar|tar\\.gz|tgz|md))?/*$", "")
        .replaceFirst("(?s).*[/:]", "");
  }
}
