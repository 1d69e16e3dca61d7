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
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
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
  private final Map<String, Optional<List<SourceLine>>> files = new HashMap<>();

  public Evidence(String prompt, Edition edition) {
    this.prompt = prompt;
    this.edition = edition;
    for (FileDiff diff :
        new Diagnostics().attempt(() -> FileDiff.findAll(prompt)).orElse(List.of())) {
      diffs.computeIfAbsent(diff.path(), _ -> new ArrayList<>()).addAll(SourceLine.allIn(diff));
    }
  }

  /// The findings in one backend's answer.
  public List<Finding> read(String backend, Json answer) throws InterruptedException {
    for (Json finding : answer.get("findings").items()) {
      for (String file : spellings(finding.get("file").string().strip())) {
        if (!files.containsKey(file)) {
          files.put(file, edition.read(file).map(SourceLine::allIn));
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

  private Place locate(String written, int line, String quoted) {
    var quote = new Quote(quoted);
    String known = null;
    for (String file : spellings(written)) {
      Optional<List<SourceLine>> whole = files.getOrDefault(file, Optional.empty());
      Optional<SourceLine> found =
          quote
              .findIn(diffs.getOrDefault(file, List.of()), line)
              .or(() -> whole.flatMap(lines -> quote.findIn(lines, line)));
      if (found.isPresent()) {
        SourceLine source = found.get();
        String shown = source.text().length() > MOST_LINE ? quoted.strip() : source.text().strip();
        long twins = twinsAbove(source, whole.orElse(List.of()));
        return new Place(
            file, source.number(), shown, twins, source.deleted(), "", context(file, shown));
      }
      if (known == null && (whole.isPresent() || diffs.containsKey(file))) {
        known = file;
      }
    }
    String lack = quoted.isBlank() ? "it quotes no line" : "the file has no such line";
    String doubt = known == null ? "the code has no such file" : lack;
    return new Place(requireNonNullElse(known, written), line, quoted.strip(), 0, false, doubt, "");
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

  private static int number(Json line) {
    Matcher digits = Pattern.compile("^\\D?(\\d{1,9})").matcher(line.display());
    return digits.find() ? Integer.parseInt(digits.group(1)) : 0;
  }
}
