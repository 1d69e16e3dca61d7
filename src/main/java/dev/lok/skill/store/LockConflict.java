package dev.lok.skill.store;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.ExitCode;
import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.skill.source.LockedSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Merges a lock file that contains git conflict markers, entry by entry.
public record LockConflict(SourceFile file) {
  private static final Pattern MARKER = Pattern.compile("(?m)^(<{7,}|\\|{7,}|={7,}|>{7,})");

  /// The three versions of the lock in a merge. `base` is null if it is unknown, and empty if there
  /// was no lock.
  public record Versions(@Nullable String base, String ours, String theirs) {}

  /// The merged entries.
  ///
  /// @param unsure the entries that one side may have removed, which only the base could confirm
  /// @param dropsEdits whether the file has manual changes that the result lacks
  public record Merged(List<LockEntry> lockEntries, List<LockEntry> unsure, boolean dropsEdits) {}

  private record Sides(
      @Nullable Map<String, LockEntry> base,
      Map<String, LockEntry> ours,
      Map<String, LockEntry> theirs) {
    TreeSet<String> keys() {
      var keys = new TreeSet<>(ours.keySet());
      keys.addAll(theirs.keySet());
      return keys;
    }

    boolean agreeOn(String key) {
      return Objects.equals(ours.get(key), theirs.get(key));
    }
  }

  /// Returns the position of the first conflict marker.
  public Optional<Span> start() {
    if (Stream.of("<<<", "|||", "===", ">>>").noneMatch(file.text()::contains)) {
      return Optional.empty(); // The pattern is slow to find this out in a long lock.
    }
    Matcher marker = MARKER.matcher(file.text());
    return marker.find() ? Optional.of(new Span(file, marker.start(), 7)) : Optional.empty();
  }

  /// Merges the entries. Throws if both sides changed the same one.
  ///
  /// @param inIndex the versions in git's index. They are preferred, because markers may lack the
  ///   base and git may have paired lines of different entries.
  public Merged merge(Optional<Versions> inIndex) {
    Optional<Sides> marked = new Diagnostics().attempt(() -> parse(split()));
    Sides sides =
        inIndex
            .flatMap(versions -> new Diagnostics().attempt(() -> parse(versions)))
            .orElseGet(() -> parse(split()));
    var lockEntries = new HashMap<String, LockEntry>();
    var unsure = new ArrayList<LockEntry>();
    var conflicts = new ArrayList<Diagnostic>();
    for (String key : sides.keys()) {
      LockEntry ours = sides.ours.get(key);
      LockEntry theirs = sides.theirs.get(key);
      LockEntry base = sides.base == null ? null : sides.base.get(key);
      Optional<Sides> byHand = marked.filter(text -> text.agreeOn(key));
      Optional<LockEntry> combined = combine(base, ours, theirs);
      LockEntry kept;
      if (Objects.equals(base, ours)) {
        kept = theirs;
      } else if (Objects.equals(base, theirs) || lockSameFiles(ours, theirs)) {
        kept = ours;
      } else if (combined.isPresent()) {
        kept = combined.get();
      } else {
        kept = byHand.map(text -> text.ours.get(key)).orElse(null);
        if (byHand.isEmpty() || !(Objects.equals(kept, ours) || Objects.equals(kept, theirs))) {
          conflicts.add(conflict(key, ours, theirs));
        }
      }
      if (kept != null) {
        lockEntries.put(key, kept);
        if (sides.base == null && (ours == null || theirs == null)) {
          unsure.add(kept);
        }
      }
    }
    if (!conflicts.isEmpty()) {
      throw new DiagnosticException(ExitCode.USAGE, conflicts);
    }
    TreeSet<String> keys = sides.keys();
    marked.ifPresent(text -> keys.addAll(text.keys()));
    boolean dropsEdits =
        marked.isEmpty()
            || keys.stream()
                .anyMatch(
                    key ->
                        !Objects.equals(lockEntries.get(key), marked.get().ours.get(key))
                            && !Objects.equals(lockEntries.get(key), marked.get().theirs.get(key)));
    return new Merged(List.copyOf(lockEntries.values()), unsure, dropsEdits);
  }

  /// Merges an entry's files and its choice of agents separately, so that one side's update and the
  /// other's choice are both kept.
  private static Optional<LockEntry> combine(
      @Nullable LockEntry base, @Nullable LockEntry ours, @Nullable LockEntry theirs) {
    if (base == null || ours == null || theirs == null) {
      return Optional.empty();
    }
    return AgentChoice.merge(base.agents(), ours.agents(), theirs.agents())
        .flatMap(
            agents -> {
              LockEntry before = base.choosing(agents);
              LockEntry one = ours.choosing(agents);
              LockEntry other = theirs.choosing(agents);
              if (one.equals(before)) {
                return Optional.of(other);
              }
              return Optional.of(one)
                  .filter(_ -> other.equals(before) || lockSameFiles(one, other));
            });
  }

  /// Whether two entries lock the same files for the same agents. Two people who take the same
  /// update at different times may lock different commits.
  private static boolean lockSameFiles(@Nullable LockEntry one, @Nullable LockEntry other) {
    return Objects.equals(one, other)
        || (one != null
            && other != null
            && one.sha256().equals(other.sha256())
            && one.agents().equals(other.agents())
            && one.upstream().equals(other.upstream())
            && one.origin() != null
            && other.origin() != null
            && one.origin().followsSame(other.origin()));
  }

  private Diagnostic conflict(String key, @Nullable LockEntry ours, @Nullable LockEntry theirs) {
    return Diagnostic.error(
            "both sides of the merge changed the "
                + key
                + " in "
                + file.name()
                + "\nabove =======: "
                + describe(ours)
                + "\nbelow =======: "
                + describe(theirs))
        .help(
            "keep one side's lines for that entry, and the other entries of both; delete the markers around it, then run `lok skill install`");
  }

  private static String describe(@Nullable LockEntry lockEntry) {
    if (lockEntry == null) {
      return "removed";
    }
    LockedSource origin = lockEntry.origin();
    return (origin == null ? "the project's own" : origin.label())
        + (lockEntry.live() ? ", live" : ", sha256 " + lockEntry.sha256().substring(0, 12))
        + (lockEntry.agents().isMade() ? ", " + lockEntry.agents().label() : "");
  }

  /// Parses the versions, tolerating a bad base. The `zdiff3` style moves lines out of a conflict,
  /// which can break the base.
  private Sides parse(Versions versions) {
    String base = versions.base;
    return new Sides(
        base == null
            ? null
            : base.isEmpty()
                ? Map.of()
                : new Diagnostics().attempt(() -> entries(base)).orElse(null),
        entries(versions.ours),
        entries(versions.theirs));
  }

  private Map<String, LockEntry> entries(String text) {
    var entries = new HashMap<String, LockEntry>();
    for (LockEntry lockEntry : LockFile.parse(new SourceFile(file.name(), text))) {
      entries.put(MessageText.keyword(lockEntry.kind()) + " `" + lockEntry.name() + "`", lockEntry);
    }
    return entries;
  }

  /// Splits the text into its versions. Each has blank lines in place of the other's, so that
  /// errors have the right line numbers.
  private Versions split() {
    List<String> lines = file.text().lines().toList();
    var owners = new StringBuilder();
    var markers = new StringBuilder();
    char section = '>';
    int size = 0;
    for (String line : lines) {
      Matcher marker = MARKER.matcher(line);
      // A base that is itself a merge contains longer markers of its own.
      boolean isMarker = marker.lookingAt() && (section == '>' || marker.end() == size);
      if (isMarker) {
        section = line.charAt(0);
        size = marker.end();
        markers.append(section);
      }
      owners.append(isMarker ? ' ' : section);
    }
    if (!markers.toString().matches("(<\\|?=>)++")) {
      throw Diagnostic.error(file.name() + " holds an unfinished merge, and some markers are gone")
          .at(start().orElse(null))
          .help("`git checkout --merge` on it brings them back; or finish the merge by hand")
          .usageError();
    }
    return new Versions(
        markers.indexOf("<=") >= 0 ? null : side(lines, owners, '|'),
        side(lines, owners, '<'),
        side(lines, owners, '='));
  }

  private static String side(List<String> lines, CharSequence owners, char section) {
    return IntStream.range(0, lines.size())
        .mapToObj(i -> owners.charAt(i) == section || owners.charAt(i) == '>' ? lines.get(i) : "")
        .collect(joining("\n", "", "\n"));
  }
}
