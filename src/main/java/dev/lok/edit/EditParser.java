package dev.lok.edit;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Finds the edits in an answer: JSON, unified diffs, SEARCH/REPLACE blocks and whole files.
final class EditParser {
  private static final Pattern FENCE = Pattern.compile("\\s*(`{3,}|~{3,})([^`]*)");
  private static final Pattern SEARCH = Pattern.compile("<{5,9} ?SEARCH\\s*");
  private static final Pattern PATH_LINE =
      Pattern.compile(
          "(?i)[#*\\s]*(?:(?:new )?(?:file(?:name)?|path):)?[*`\\s]*([\\p{L}\\p{N}_./@+\\[\\]()-]*[\\p{L}\\p{N}])[*`:\\s]*");

  private final List<String> lines;
  private final List<Edit> edits = new ArrayList<>();
  private final StringBuilder prose = new StringBuilder();
  private String named = "";
  private String lastSearched = "";
  private int at;

  private EditParser(String answer) {
    lines = List.of(answer.replace("\r\n", "\n").split("\n"));
  }

  /// Throws a `DiagnosticException` if there is no edit, or if one is malformed or cut off.
  static List<Edit> parse(String answer) {
    var parser = new EditParser(answer);
    while (parser.at < parser.lines.size()) {
      parser.next();
    }
    Optional<List<Edit>> inJson = JsonEdits.in(parser.prose.toString());
    if (inJson.isEmpty() && parser.edits.isEmpty()) {
      throw Edit.refused("the answer holds no edit: " + Words.glimpse(answer, 120));
    }
    parser.edits.addAll(inJson.orElse(List.of()));
    return parser.edits;
  }

  private void next() {
    String line = lines.get(at);
    Matcher fence = FENCE.matcher(line);
    if (SEARCH.matcher(line).matches()) {
      searchBlock();
    } else if (DiffParser.startsAt(lines, at)) {
      at = DiffParser.read(lines, at, edits);
      named = "";
    } else if (fence.matches()) {
      fenced(fence.group(1), fence.group(2).strip());
    } else {
      prose.append(line).append('\n');
      Matcher path = PATH_LINE.matcher(line);
      named = line.isBlank() ? named : line.length() < 300 && path.matches() ? path.group(1) : "";
      at++;
    }
  }

  /// A fence with a path is that whole file, unless it holds edits of another form.
  private void fenced(String mark, String info) {
    String inInfo = info.replaceFirst("^\\w*[ :]+(?:(?:title|file|path)=)?", "").replace("\"", "");
    String path =
        inInfo.matches("\\S*[./]\\S*\\w")
            ? inInfo
            : named.matches(".*[./].*|\\w*file") ? named : "";
    int end = path.isEmpty() ? at : closing(mark);
    List<String> body = lines.subList(at + 1, Math.max(at + 1, end));
    boolean holdsEdits =
        info.matches("diff|patch")
            || IntStream.range(0, Math.min(3, body.size()))
                .anyMatch(
                    i -> SEARCH.matcher(body.get(i)).matches() || DiffParser.startsAt(body, i))
            || String.join(" ", body).matches("(?s)\\s*\\{\\s*\"edits\".*");
    if (path.isEmpty() || holdsEdits) {
      named = path.isEmpty() ? named : path;
      at++;
      return;
    }
    if (end == lines.size()) {
      throw Edit.refused("the text of " + path + " is cut off: its fence is never closed");
    }
    edits.add(new Edit.Whole(path, text(body), true));
    named = "";
    at = end + 1;
  }

  /// Models nest fences of one length, so an inner one that names a language takes the next bare
  /// one.
  private int closing(String mark) {
    int inner = 0;
    for (int i = at + 1; i < lines.size(); i++) {
      Matcher fence = FENCE.matcher(lines.get(i));
      if (fence.matches() && fence.group(1).startsWith(mark)) {
        inner += fence.group(2).isBlank() ? -1 : 1;
        if (inner < 0) {
          if (isReopened(i, mark)) {
            throw Edit.refused(
                "it is unclear where a file ends, since it holds fences itself; put it in a longer fence");
          }
          return i;
        }
      }
    }
    return lines.size();
  }

  /// A bare fence with text right under it may as well open a block as close the file.
  private boolean isReopened(int line, String mark) {
    return line + 2 < lines.size()
        && !lines.get(line + 1).isBlank()
        && !(PATH_LINE.matcher(lines.get(line + 1)).matches()
            && lines.get(line + 1).matches(".*[./]\\w.*"))
        && !FENCE.matcher(lines.get(line + 1)).matches()
        && lines.subList(line + 1, lines.size()).stream()
            .map(String::strip)
            .filter(rest -> rest.startsWith(mark))
            .findFirst()
            .filter(mark::equals)
            .isPresent();
  }

  private void searchBlock() {
    String path = named.isEmpty() ? lastSearched : named;
    int start = ++at;
    int divider = -1;
    for (; at < lines.size() && !lines.get(at).matches(">{5,9} ?REPLACE\\s*"); at++) {
      if (lines.get(at).matches("={7}\\s*")) {
        if (divider >= 0) {
          throw Edit.refused("a SEARCH block for " + path + " has two ======= lines");
        }
        divider = at;
      }
    }
    if (at == lines.size() || divider < 0 || path.isEmpty()) {
      throw Edit.refused(
          path.isEmpty()
              ? "a SEARCH block has no file's path on the line above it"
              : "a SEARCH block for " + path + " is cut off");
    }
    edits.add(
        new Edit.Replace(
            path,
            text(lines.subList(start, divider)),
            text(lines.subList(divider + 1, at++)),
            true));
    lastSearched = path;
    named = "";
  }

  static String text(List<String> lines) {
    return lines.stream().map(line -> line + "\n").collect(joining());
  }
}
