package dev.lok.web.findings;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.git.FileDiff;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Finds the lines around findings in the prompts of their run.
///
/// It reads no file. The checkout may have changed since, and a finding's path is a model's word.
final class CodeExcerpts {
  private static final int AROUND = 4;
  private static final int LONGEST_LINE = 1000;
  private static final Pattern HEADING = Pattern.compile("(?s)=== (.+) ===");
  private static final Pattern NUMBERED = Pattern.compile("(?s)([0-9]{1,9})\\| ?(.*)");

  /// Consecutive lines of one file: a hunk of a diff, or a piece of a whole file.
  private record Passage(String file, List<Line> lines) {}

  /// A line, numbered as a finding numbers it. The sign is that of a diff.
  private record Line(int number, char sign, String text) {
    boolean isDeleted() {
      return sign == '-';
    }
  }

  private final Map<Json, Json> found = new HashMap<>();

  /// Reads prompts only until each grounded finding has its lines.
  CodeExcerpts(List<Json> findings, Stream<String> prompts) {
    var missing =
        new ArrayList<>(findings.stream().filter(each -> each.get("grounded").isTrue()).toList());
    Iterator<String> unread = prompts.iterator();
    while (!missing.isEmpty() && unread.hasNext()) {
      String prompt = unread.next();
      if (missing.stream().anyMatch(each -> prompt.contains(each.get("quote").string()))) {
        for (Passage passage : Stream.concat(hunksIn(prompt), filesIn(prompt)).toList()) {
          missing.forEach(
              each -> excerpt(each, passage).ifPresent(lines -> found.put(each, lines)));
          missing.removeIf(found::containsKey);
        }
      }
    }
  }

  /// Returns the lines to show, or none if no prompt had the finding's line.
  Json of(Json finding) {
    return found.getOrDefault(finding, new Json.Arr(List.of()));
  }

  private static Stream<Passage> hunksIn(String prompt) {
    return new Diagnostics()
        .attempt(() -> FileDiff.findAll(prompt)).orElse(List.of()).stream()
            .flatMap(diff -> diff.hunks().stream().map(hunk -> passage(diff, hunk)));
  }

  private static Passage passage(FileDiff diff, FileDiff.Hunk hunk) {
    boolean isGone = diff.newPath().isEmpty();
    return new Passage(
        diff.path(),
        hunk.rows().stream()
            .map(row -> new Line(isGone ? row.before() : row.after(), row.sign(), row.text()))
            .toList());
  }

  /// Reads files that stand below a heading `=== PATH ===`, with lines such as `12| text`.
  private static Stream<Passage> filesIn(String prompt) {
    var passages = new ArrayList<Passage>();
    boolean isInFile = false;
    for (String text : prompt.split("\n", -1)) {
      Matcher heading = HEADING.matcher(text);
      Matcher numbered = NUMBERED.matcher(text);
      if (heading.matches()) {
        passages.add(new Passage(heading.group(1), new ArrayList<>()));
        isInFile = true;
      } else if (isInFile && numbered.matches()) {
        passages
            .getLast()
            .lines()
            .add(new Line(Integer.parseInt(numbered.group(1)), ' ', numbered.group(2)));
      } else {
        isInFile = false;
      }
    }
    return passages.stream();
  }

  private static Optional<Json> excerpt(Json finding, Passage passage) {
    if (!passage.file().equals(finding.get("file").string())) {
      return Optional.empty();
    }
    List<Line> lines = passage.lines();
    long number = Objects.requireNonNullElse(finding.get("line").integer(), 0L);
    return IntStream.range(0, lines.size())
        .filter(i -> lines.get(i).number() == number)
        .filter(i -> lines.get(i).isDeleted() == finding.get("deleted").isTrue())
        .filter(i -> lines.get(i).text().contains(finding.get("quote").string()))
        .boxed()
        .findFirst()
        .map(first -> window(lines, first, finding));
  }

  /// The quoted lines are those that the replacement replaces, or else the finding's own line.
  private static Json window(List<Line> lines, int first, Json finding) {
    long count = Objects.requireNonNullElse(finding.get("replaced_lines").integer(), 0L);
    long end = lines.get(first).number() + count;
    List<Integer> quoted =
        IntStream.range(first, lines.size())
            .filter(i -> i == first || (!lines.get(i).isDeleted() && lines.get(i).number() < end))
            .boxed()
            .toList();
    return Json.array(
        IntStream.range(
                Math.max(0, first - AROUND), Math.min(lines.size(), quoted.getLast() + AROUND + 1))
            .boxed()
            .toList(),
        i -> toJson(lines.get(i), quoted.contains(i), finding.get("quote").string()));
  }

  /// A deleted line has no number, since that of a finding counts the lines after the change.
  private static Json toJson(Line line, boolean isQuoted, String quote) {
    String text = line.text().stripTrailing();
    if (text.length() > LONGEST_LINE) {
      text =
          isQuoted && text.contains(quote)
              ? "… " + quote + " …"
              : text.substring(0, LONGEST_LINE) + " …";
    }
    return Json.object()
        .with("number", line.isDeleted() ? "" : String.valueOf(line.number()))
        .with("sign", String.valueOf(line.sign()).strip())
        .with("text", text)
        .with("quoted", isQuoted);
  }
}
