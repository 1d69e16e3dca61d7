package dev.lok.review;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.git.FileDiff;
import dev.lok.json.Json;
import dev.lok.material.Edition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Checks findings against the code: first the diffs that the prompt holds, then the whole files.
public final class Evidence {
  private static final int CONTEXT_CHARS = 3000;
  private static final Pattern SHOWN = Pattern.compile("(?m)^=== (.+) ===$");

  /// A shorter quote is found nearly anywhere, so it counts only as a whole line.
  private static final int LEAST_FRAGMENT = 6;

  /// How far apart the lines of one quote may stand.
  private static final int REACH = 40;

  /// Of a longer line, a finding shows only what the model quoted.
  private static final int MOST_LINE = 1000;

  private record SourceLine(int number, String text, boolean deleted) {}

  private final String prompt;
  private final Edition edition;
  private final Map<String, List<SourceLine>> diffs = new HashMap<>();
  private final Map<String, Optional<List<SourceLine>>> files = new HashMap<>();

  public Evidence(String prompt, Edition edition) {
    this.prompt = prompt;
    this.edition = edition;
    for (FileDiff diff :
        new Diagnostics().attempt(() -> FileDiff.findAll(prompt)).orElse(List.of())) {
      List<SourceLine> lines = diffs.computeIfAbsent(diff.path(), _ -> new ArrayList<>());
      diff.hunks()
          .forEach(
              hunk ->
                  hunk.rows()
                      .forEach(
                          row ->
                              lines.add(
                                  new SourceLine(
                                      diff.newPath().isEmpty() ? row.before() : row.after(),
                                      row.text(),
                                      row.sign() == '-'))));
    }
  }

  /// The findings in one backend's answer.
  public List<Finding> read(String backend, Json answer) throws InterruptedException {
    for (Json finding : answer.get("findings").items()) {
      for (String file : spellings(finding.get("file").string().strip())) {
        if (!files.containsKey(file)) {
          files.put(file, edition.read(file).map(Evidence::numbered));
        }
      }
    }
    return answer.get("findings").items().stream()
        .map(
            each ->
                new Finding(
                    "",
                    locate(
                        each.get("file").string().strip(),
                        number(each.get("line")),
                        each.get("quote").string()),
                    new Finding.Claim(
                        Severity.read(each.get("severity").string()),
                        each.get("title").string().strip().replaceAll("\\s+", " "),
                        each.get("detail").string().strip(),
                        each.get("fix").string().strip()),
                    List.of(backend),
                    null))
        .toList();
  }

  private Place locate(String written, int line, String quote) {
    String known = null;
    for (String file : spellings(written)) {
      Optional<List<SourceLine>> whole = files.getOrDefault(file, Optional.empty());
      Optional<SourceLine> found =
          find(diffs.getOrDefault(file, List.of()), quote, line)
              .or(() -> whole.flatMap(lines -> find(lines, quote, line)));
      if (found.isPresent()) {
        SourceLine source = found.get();
        String shown = source.text.length() > MOST_LINE ? quote.strip() : source.text.strip();
        long twins =
            whole.orElse(List.of()).stream()
                .filter(
                    each ->
                        !source.deleted
                            && each.number < source.number
                            && squeezed(each.text).equals(squeezed(source.text)))
                .count();
        return new Place(
            file, source.number, shown, twins, source.deleted, "", context(file, shown));
      }
      known = known == null && (whole.isPresent() || diffs.containsKey(file)) ? file : known;
    }
    return new Place(
        requireNonNullElse(known, written),
        line,
        quote.strip(),
        0,
        false,
        known == null
            ? "the code has no such file"
            : quote.isBlank() ? "it quotes no line" : "the file has no such line",
        "");
  }

  /// The paths from the root that the model may mean.
  private List<String> spellings(String written) {
    Path top = edition.inventory().top();
    String path =
        written
            .replaceFirst(":\\d+(-\\d+|:\\d+)?$", "")
            .replaceFirst("^(" + Pattern.quote(top + "/") + "|\\./)", "");
    String here = top.relativize(edition.inventory().git().environment().directory()).toString();
    return Stream.concat(
            Stream.of(
                path, path.replaceFirst("^[ab]/", ""), here.isEmpty() ? path : here + "/" + path),
            Stream.concat(
                    diffs.keySet().stream().sorted(),
                    SHOWN.matcher(prompt).results().map(heading -> heading.group(1)))
                .filter(file -> file.endsWith("/" + path)))
        .distinct()
        .toList();
  }

  private static List<SourceLine> numbered(String text) {
    String[] lines = text.split("\n", -1);
    return IntStream.range(0, lines.length)
        .mapToObj(i -> new SourceLine(i + 1, lines[i], false))
        .toList();
  }

  /// Of several lines that hold the quote, the nearest to where the model says.
  private static Optional<SourceLine> find(List<SourceLine> lines, String quote, int near) {
    List<String> source = lines.stream().map(line -> squeezed(line.text)).toList();
    // Models copy the sign or the number that stood before a line, or wrap it in backticks.
    for (String noise : List.of("", "^\\s*(`+|\\d+[|:]|[+-])|`+\\s*$")) {
      List<String> quoted =
          quote
              .lines()
              .filter(line -> !line.startsWith("```"))
              .map(line -> squeezed(line.replaceAll(noise, "")))
              .filter(line -> !line.matches("|\\.\\.\\.|…"))
              .toList();
      Optional<SourceLine> best =
          IntStream.range(0, quoted.isEmpty() ? 0 : lines.size())
              .filter(i -> holds(source.get(i), quoted.getFirst()))
              .filter(
                  i ->
                      quoted.stream()
                          .skip(1)
                          .allMatch(
                              next ->
                                  source
                                      .subList(
                                          i + 1, Math.min(source.size(), i + REACH + quoted.size()))
                                      .stream()
                                      .anyMatch(line -> holds(line, next))))
              .mapToObj(lines::get)
              .min(
                  Comparator.<SourceLine>comparingInt(line -> Math.abs(line.number - near))
                      .thenComparing(SourceLine::deleted));
      if (best.isPresent()) {
        return best;
      }
    }
    return Optional.empty();
  }

  private static boolean holds(String line, String quote) {
    return quote.length() < LEAST_FRAGMENT ? line.equals(quote) : line.contains(quote);
  }

  /// Only from the prompt, so that a second opinion is sent nothing that the first was not.
  private String context(String file, String line) {
    int at =
        prompt.indexOf(
            line,
            Math.max(
                0,
                Math.max(prompt.indexOf("=== " + file + " ==="), prompt.indexOf("+++ b/" + file))));
    if (at < 0) {
      return "";
    }
    String around =
        prompt.substring(
            Math.max(0, at - CONTEXT_CHARS), Math.min(prompt.length(), at + CONTEXT_CHARS));
    return around.substring(
        at > CONTEXT_CHARS ? around.indexOf('\n') + 1 : 0, around.lastIndexOf('\n') + 1);
  }

  private static String squeezed(String text) {
    return text.replaceAll("\\s+", "");
  }

  private static int number(Json line) {
    Matcher digits = Pattern.compile("^\\D?(\\d{1,9})").matcher(line.display());
    return digits.find() ? Integer.parseInt(digits.group(1)) : 0;
  }
}
