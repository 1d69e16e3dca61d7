package dev.lok.skill.content;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/// Finds the locked files in a folder when only their digest is known.
///
/// A lock does not say which litter it covers, or which line endings its files had. This class
/// tries the likely combinations, simplest first. It can miss, but the digest proves any match.
public final class DigestSearch {
  /// The search gives up after hashing this many manifest lines. Each try counts as at least
  /// `LEAST_LINES`.
  private static final int MOST_LINES = 200_000;

  private static final int LEAST_LINES = 50;

  private final String digest;
  private final Set<String> litter;

  /// The starting points: all files with their line endings unchanged, as LF, and as CRLF.
  private final List<SortedMap<String, Blob>> starts = new ArrayList<>();

  private final SortedMap<String, Blob> lf;
  private final SortedMap<String, Blob> crlf;

  /// Sets of paths that are toggled together. Toggling includes or excludes litter, and swaps the
  /// line endings of other files.
  private final List<Set<String>> switches;

  private int lines;

  /// Searches for the files that have this digest.
  ///
  /// @param isTracked identifies litter that git tracks, which is the most likely to be locked
  /// @param mayConvert identifies the files whose line endings git may have changed
  public static Optional<SkillFiles> find(
      String digest,
      SkillFiles files,
      SkillFiles litter,
      Predicate<String> isTracked,
      Predicate<String> mayConvert) {
    var search = new DigestSearch(digest, files, litter, isTracked, mayConvert);
    Optional<SkillFiles> found = Optional.empty();
    for (int size = 0; found.isEmpty() && size <= search.switches.size(); size++) {
      found = search.combine(Set.of(), 0, size);
    }
    return found;
  }

  private DigestSearch(
      String digest,
      SkillFiles files,
      SkillFiles litter,
      Predicate<String> isTracked,
      Predicate<String> mayConvert) {
    this.digest = digest;
    this.litter = litter.files().keySet();
    var all = new TreeMap<>(files.files());
    all.putAll(litter.files());
    lf = converted(all, mayConvert, LineEndings::toLf);
    crlf = converted(all, mayConvert, LineEndings::toCrlf);
    var seen = new HashSet<FileHashes>();
    for (SortedMap<String, Blob> start : List.of(all, lf, crlf)) {
      if (seen.add(new SkillFiles(start).manifest())) {
        starts.add(start);
      }
    }
    List<String> texts =
        files.files().keySet().stream()
            .filter(path -> !at(lf, path).hasBytesOf(at(crlf, path)))
            .toList();
    var sets = new LinkedHashSet<Set<String>>();
    sets.add(this.litter);
    sets.add(this.litter.stream().filter(isTracked).collect(toSet()));
    sets.addAll(groups(this.litter, DigestSearch::extension));
    sets.addAll(groups(this.litter, path -> Litter.rootOf(path).orElse(path)));
    sets.addAll(groups(texts, DigestSearch::extension));
    // Try single files only if there are few, or they would use up the search limit.
    for (Collection<String> paths : List.of(this.litter, texts)) {
      if (paths.size() <= 32) {
        sets.addAll(groups(paths, path -> path));
      }
    }
    sets.remove(Set.<String>of());
    switches = List.copyOf(sets);
  }

  /// Tries every way of adding `more` switches, starting at index `next`.
  private Optional<SkillFiles> combine(Set<String> switched, int next, int more) {
    if (more == 0) {
      return starts.stream()
          .map(start -> candidate(start, switched))
          .filter(content -> digest.equals(content.digest()))
          .findFirst();
    }
    for (int i = next; i + more <= switches.size() && lines < MOST_LINES; i++) {
      var paths = new HashSet<>(switched);
      for (String path : switches.get(i)) {
        if (!paths.remove(path)) {
          paths.add(path);
        }
      }
      Optional<SkillFiles> found = combine(paths, i + 1, more - 1);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private SkillFiles candidate(SortedMap<String, Blob> start, Set<String> switched) {
    var files = new TreeMap<>(start);
    files.keySet().removeIf(path -> litter.contains(path) && !switched.contains(path));
    for (String path : switched) {
      if (!litter.contains(path)) {
        files.put(path, at(at(start, path).hasBytesOf(at(lf, path)) ? crlf : lf, path));
      }
    }
    lines += Math.max(LEAST_LINES, start.size());
    return new SkillFiles(files);
  }

  private static SortedMap<String, Blob> converted(
      SortedMap<String, Blob> files, Predicate<String> mayConvert, UnaryOperator<Blob> change) {
    var result = new TreeMap<>(files);
    result.replaceAll((path, blob) -> mayConvert.test(path) ? change.apply(blob) : blob);
    return result;
  }

  private static Collection<Set<String>> groups(
      Collection<String> paths, Function<String, String> key) {
    return paths.stream().collect(groupingBy(key, TreeMap::new, toSet())).values();
  }

  private static String extension(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  private static Blob at(SortedMap<String, Blob> files, String path) {
    return requireNonNull(files.get(path));
  }
}
