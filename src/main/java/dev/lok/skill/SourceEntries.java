package dev.lok.skill;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.TextFiles;
import dev.lok.files.TreeEntry;
import dev.lok.skill.source.LockedSource;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.source.SourceSpec;
import dev.lok.skill.store.LockEntry;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// The skills or workflows that a source contains. There is always at least one.
///
/// @param choice the name after the `@` in the source argument
public record SourceEntries(
    LockEntry.Kind kind,
    Snapshot snapshot,
    List<SourceEntry> sourceEntries,
    @Nullable String choice) {
  public static SourceEntries of(SkillLibrary library, LockEntry.Kind kind, String source)
      throws InterruptedException {
    return of(library, kind, source, "");
  }

  /// Lists the entries at or below `path`, which is relative to the top of the source and may be
  /// empty.
  public static SourceEntries of(
      SkillLibrary library, LockEntry.Kind kind, String source, String path)
      throws InterruptedException {
    SourceSpec spec = SourceSpec.parse(source, library.environment());
    if (!spec.publicAddress().equals(spec.address())) {
      library
          .listener()
          .warn(
              Diagnostic.warning(
                      "the credentials in the address are used this once, and stay out of the lock")
                  .help("to install and update later, let a git credential helper provide them"));
    }
    Snapshot snapshot = library.sources().latest(spec);
    String under = path.isEmpty() ? snapshot.origin().path() : path;
    var listing =
        new SourceEntries(kind, snapshot, SourceEntry.allIn(snapshot, kind, under), spec.choice());
    if (listing.sourceEntries.isEmpty()) {
      throw Diagnostic.error(
              "there is no "
                  + listing.noun()
                  + " in "
                  + snapshot.origin().label()
                  + (under.isEmpty() ? "" : ", under " + under))
          .help(
              switch (kind) {
                case SKILL ->
                    SourceEntry.allIn(snapshot, LockEntry.Kind.SUBAGENT, under).isEmpty()
                        ? "a skill is a folder with a SKILL.md"
                        : "it has subagents, which `--subagent '*' --list` shows";
                case WORKFLOW -> "a workflow is a .toml file with [[steps]]";
                case SUBAGENT ->
                    "a subagent is a Markdown file in a folder called agents, with `name` and `description` in its frontmatter";
              })
          .failure();
    }
    return listing;
  }

  /// Narrows the list to the entries with this name or folder name, if there are any.
  public SourceEntries preferring(String name) {
    List<SourceEntry> meant = EntrySelector.matching(name, sourceEntries);
    return meant.isEmpty() || choice != null
        ? this
        : new SourceEntries(kind, snapshot, meant, name);
  }

  public LockedSource origin() {
    return snapshot.origin();
  }

  public String noun() {
    return MessageText.keyword(kind);
  }

  /// Returns a warning for each name that several entries share.
  public List<Diagnostic> clashes() {
    return sourceEntries.stream()
        .collect(groupingBy(SourceEntry::name, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(namesakes -> namesakes.size() > 1)
        .map(
            namesakes ->
                Diagnostic.warning(
                    "the name `"
                        + namesakes.getFirst().name()
                        + "` is a duplicate: "
                        + namesakes.stream().map(SourceEntry::path).collect(joining(", "))))
        .toList();
  }

  /// Reads the start of an entry's file. A skill's text comes without its frontmatter.
  public String text(SourceEntry sourceEntry) {
    return snapshot.spot(sourceEntry.path()).item() instanceof TreeEntry.File file
        ? TextFiles.decode(file.bytes().apply(TextFiles.MIB), sourceEntry.path(), _ -> {})
        : sourceEntry.file(snapshot).body();
  }

  String digest(SourceEntry sourceEntry) {
    return snapshot.content(sourceEntry.path(), _ -> {}).digest();
  }
}
