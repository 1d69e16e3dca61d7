package dev.lok.review;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.git.FileDiff;
import dev.lok.json.Json;
import dev.lok.material.Edition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Checks findings against the code: first the diffs that the prompt holds, then the whole files.
public final class Evidence {
  private static final int CONTEXT_CHARS = 3000;
  private static final Pattern SHOWN = Pattern.compile("(?m)^=== (.+) ===$");

  /// Of a longer line, a finding shows only what the model quoted.
  private static final int MOST_LINE = 1000;

  private final String prompt;
  private final Edition edition;
  private final Map<String, List<SourceLine>> diffs = new HashMap<>();
  private final Map<String, String> newNames = new HashMap<>();
  private final Map<String, Optional<List<SourceLine>>> files = new HashMap<>();

  public Evidence(String prompt, Edition edition) {
    this.prompt = prompt;
    this.edition = edition;
    for (FileDiff diff :
        new Diagnostics().attempt(() -> FileDiff.findAll(prompt)).orElse(List.of())) {
      diffs.computeIfAbsent(diff.path(), _ -> new ArrayList<>()).addAll(SourceLine.allIn(diff));
      if (!diff.oldPath().isEmpty()) {
        newNames.putIfAbsent(diff.oldPath(), diff.path());
      }
    }
  }

  /// Checks the findings that [FindingsReader] took from one backend's answer.
  public List<Finding> check(String backend, List<Json> written) throws InterruptedException {
    var findings = new ArrayList<Finding>();
    for (Json each : written) {
      var reported = new ReportedFinding(each);
      findings.add(new Finding("", locate(reported), reported.claim(), List.of(backend), null));
    }
    return findings;
  }

  private Place locate(ReportedFinding reported) throws InterruptedException {
    int line = reported.line();
    String known = null;
    for (String file : spellings(reported.file())) {
      Optional<List<SourceLine>> whole = wholeFile(file);
      for (String quoted : reported.possibleQuotes()) {
        var quote = new Quote(quoted);
        Optional<SourceLine> found =
            quote
                .findIn(diffs.getOrDefault(file, List.of()), line)
                .or(() -> whole.flatMap(lines -> quote.findIn(lines, line)));
        if (found.isPresent()) {
          SourceLine source = found.get();
          String shown = source.text().length() > MOST_LINE ? quoted : source.text().strip();
          long twins = twinsAbove(source, whole.orElse(List.of()));
          return new Place(
              file, source.number(), shown, twins, source.deleted(), "", context(file, shown));
        }
      }
      if (known == null && (whole.isPresent() || diffs.containsKey(file))) {
        known = file;
      }
    }
    if (reported.file().isEmpty()) {
      return new Place("", line, reported.quote(), 0, false, "it names no file", "");
    }
    String lack = reported.quote().isEmpty() ? "it quotes no line" : "the file has no such line";
    String doubt = known == null ? "the code has no such file" : lack;
    return new Place(
        requireNonNullElse(known, reported.file()), line, reported.quote(), 0, false, doubt, "");
  }

  private Optional<List<SourceLine>> wholeFile(String file) throws InterruptedException {
    Optional<List<SourceLine>> lines = files.get(file);
    if (lines == null) {
      lines = edition.read(file).map(SourceLine::allIn);
      files.put(file, lines);
    }
    return lines;
  }

  private static long twinsAbove(SourceLine line, List<SourceLine> file) {
    if (line.deleted()) {
      return 0;
    }
    String text = Quote.squeezed(line.text());
    return file.stream()
        .filter(each -> each.number() < line.number() && Quote.squeezed(each.text()).equals(text))
        .count();
  }

  /// The paths from the root that the model may mean, the likeliest first.
  private List<String> spellings(String written) {
    Path top = edition.inventory().top();
    String here = top.relativize(edition.inventory().git().environment().directory()).toString();
    List<String> shown =
        Stream.of(
                diffs.keySet().stream().sorted(),
                newNames.keySet().stream().sorted(),
                SHOWN.matcher(prompt).results().map(heading -> heading.group(1)))
            .flatMap(names -> names)
            .toList();
    if (written.isEmpty()) {
      return shown.stream().distinct().toList();
    }
    var paths = new ArrayList<String>();
    for (String reading : new ReportedPath(written).readings()) {
      String path = reading.replaceFirst("^" + Pattern.quote(top + "/"), "");
      paths.add(path);
      paths.add(path.replaceFirst("^[ab]/", ""));
      paths.add(here.isEmpty() ? path : here + "/" + path);
    }
    return Stream.concat(
            paths.stream(),
            shown.stream()
                .filter(
                    file ->
                        paths.stream().anyMatch(path -> endsIn(file, path) || endsIn(path, file))))
        .flatMap(file -> Stream.of(file, newNames.getOrDefault(file, file)))
        .distinct()
        .toList();
  }

  /// Models leave out leading folders, add some of their own, and change the case of names.
  private static boolean endsIn(String path, String end) {
    return ("/" + path).toLowerCase(Locale.ROOT).endsWith("/" + end.toLowerCase(Locale.ROOT));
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
}
