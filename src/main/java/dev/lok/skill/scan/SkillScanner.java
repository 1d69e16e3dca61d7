package dev.lok.skill.scan;

import static java.util.Comparator.comparing;

import dev.lok.diagnostic.SourceFile;
import dev.lok.files.TextFiles;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.regex.Pattern;

/// Runs every security check over each text file of a skill or workflow.
public final class SkillScanner {
  /// More findings than this in one file would tell the reader nothing new.
  private static final int MOST_PER_FILE = 50;

  /// A skill of fewer bytes is scanned sooner than it is handed to other threads.
  private static final int WORTH_THREADS = 256 * 1024;

  private static final Pattern READ_AS_TEXT =
      Pattern.compile("(?i).*\\.(md|txt|sh|bash|py|[mc]?js|ts|rb|ps1|toml)");

  private SkillScanner() {}

  /// Compiles the rules on another thread, while the caller waits for a source.
  public static void warmUp() {
    Thread.ofPlatform().daemon().start(() -> of("SKILL.md", Blob.of("Confirm it.")));
  }

  /// Returns the findings, ordered by file and line. A workflow's single file is reported as
  /// `name`.
  public static List<ScanFinding> of(SkillFiles content, String name) {
    var files = List.copyOf(content.files().entrySet());
    return (content.size() < WORTH_THREADS ? files.stream() : files.parallelStream())
        .flatMap(
            file -> of(file.getKey().isEmpty() ? name : file.getKey(), file.getValue()).stream())
        .toList();
  }

  private static List<ScanFinding> of(String path, Blob blob) {
    byte[] bytes = blob.bytes();
    // Scan scripts and documents even if they look binary, so that one NUL byte cannot hide them.
    boolean isText =
        READ_AS_TEXT.matcher(path).matches()
            || !TextFiles.isBinary(bytes)
            || (bytes[0] == '#' && bytes.length > 1 && bytes[1] == '!');
    return isText ? of(new SourceFile(path, blob.text())) : List.of();
  }

  private static List<ScanFinding> of(SourceFile file) {
    char[] chars = file.text().toCharArray();
    var found = new ArrayList<>(HiddenText.characters(file, chars));
    // Remove hidden characters first, so that one inside a word cannot hide the word from the
    // rules.
    SourceFile plain =
        found.isEmpty() ? file : new SourceFile(file.name(), HiddenText.without(file.text()));
    char[] plainChars = found.isEmpty() ? chars : plain.text().toCharArray();
    List<ScanFinding> encoded = EncodedTextScanner.in(plain, plainChars);
    found.addAll(Rule.applyAll(plain, plainChars));
    found.addAll(HiddenText.comments(plain));
    found.addAll(encoded);
    if (found.isEmpty()) {
      return found;
    }
    var seen = new HashSet<String>();
    return found.stream()
        .sorted(comparing(finding -> !finding.critical()))
        .filter(finding -> seen.add(finding.rule() + finding.line()))
        .limit(MOST_PER_FILE)
        .sorted(Comparator.comparingInt(ScanFinding::line))
        .toList();
  }
}
