package dev.lok.skill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.markdown.Fences;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.spec.SkillFile;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// The files that a skill's Markdown links to but that the skill does not contain.
///
/// @param targets the paths, relative to the skill's folder
public record FileLinks(SortedSet<String> targets) {
  private static final int MOST_SHOWN = 3;

  /// Matches an inline link, an image, or a link reference definition.
  private static final Pattern LINK =
      Pattern.compile(
          "(?m)(?:]\\(\\h*|^ {0,3}\\[[^]^\\n]{1,80}]:\\h*)(?:<([^>\\n]{1,300})>|([^\\s)]{1,300}))");

  private static final Pattern CODE_SPAN = Pattern.compile("`[^`\\n]{1,400}+`");
  private static final Pattern UPWARD_PATH =
      Pattern.compile("(?<![\\w./-])\\.\\./[\\w./-]{0,300}\\w");

  /// Matches a relative path. It excludes URLs, absolute paths, and placeholders such as `url` or
  /// `{file}`.
  private static final Pattern RELATIVE_PATH =
      Pattern.compile("(?![/~]|www\\.)(?=.*(/|\\.\\w+$))[^:{}<>$*\\[\\]\"'\\\\]+");

  /// Finds the missing targets. Every link in `SKILL.md` counts. Other paths often come from
  /// samples or copied pages, so they count only if `isInSource` says that they exist in the
  /// source.
  public static FileLinks in(SkillFiles content, Predicate<String> isInSource) {
    String main = SkillFile.among(content.files().keySet()).orElse("");
    var targets = new TreeSet<String>();
    content
        .files()
        .forEach(
            (path, blob) -> {
              if (!path.toLowerCase(Locale.ROOT).endsWith(".md")) {
                return;
              }
              String text = blob.text();
              if (path.equals(main)) {
                links(text).map(link -> resolve(path, link)).forEach(targets::add);
              }
              if (text.contains("../")) {
                UPWARD_PATH
                    .matcher(text)
                    .results()
                    .map(found -> resolve(path, found.group()))
                    .filter(target -> target.startsWith("../") && isInSource.test(target))
                    .forEach(targets::add);
              }
            });
    SortedSet<String> own = new TreeSet<>(content.files().keySet());
    targets.removeIf(target -> target.isEmpty() || holds(own, target));
    return new FileLinks(targets);
  }

  /// Returns a test for whether the source has a path, given relative to the skill in `folder`.
  public static Predicate<String> inSource(Snapshot snapshot, String folder) {
    return target -> snapshot.tree().find(SourceTree.join(folder, target)).isPresent();
  }

  /// Whether a target outside the skill exists on disk, relative to where the skill is installed.
  public static boolean isBeside(LibraryEntry entry, String target) {
    return target.startsWith("..")
        && target.indexOf('\0') < 0
        && Files.exists(entry.place().resolve(target).normalize());
  }

  /// Whether the path is one of the files, or a folder that contains one.
  public static boolean holds(SortedSet<String> files, String path) {
    return files.contains(path) || !files.subSet(path + "/", path + "0").isEmpty();
  }

  /// Returns one warning that lists the missing targets, or none if all exist.
  public List<Diagnostic> broken(String skill, Predicate<String> isThere) {
    List<String> broken = targets.stream().filter(isThere.negate()).toList();
    if (broken.isEmpty()) {
      return List.of();
    }
    return List.of(
        Diagnostic.warning(
                "`"
                    + skill
                    + "` links to files that it does not contain: "
                    + MessageText.firstOf(broken, MOST_SHOWN))
            .help(
                broken.stream().anyMatch(target -> target.startsWith(".."))
                    ? "only a skill's own folder is installed; if that is another skill, add it too"
                    : "an agent that follows such a link finds nothing"));
  }

  private static Stream<String> links(String text) {
    if (!text.contains("](") && !text.contains("]:")) {
      return Stream.empty();
    }
    var code = new BitSet();
    Fences.blocks(text).forEach(block -> code.set(block.start(), block.end()));
    CODE_SPAN.matcher(text).results().forEach(span -> code.set(span.start(), span.end()));
    return LINK.matcher(text)
        .results()
        .filter(link -> !code.get(link.start()))
        .map(link -> link.group(link.group(1) == null ? 2 : 1).replaceFirst("[#?].*", ""))
        .filter(RELATIVE_PATH.asMatchPredicate())
        .map(FileLinks::decoded);
  }

  private static String decoded(String link) {
    try {
      return URLDecoder.decode(link.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      return link; // A lone percent sign stands for itself.
    }
  }

  /// Resolves a link relative to its file. The result has `..` only at the start.
  private static String resolve(String file, String link) {
    var parts = new ArrayDeque<String>();
    for (String part : (file + "/../" + link).split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty() && !parts.getLast().equals("..")) {
        parts.removeLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.addLast(part);
      }
    }
    return String.join("/", parts);
  }
}
