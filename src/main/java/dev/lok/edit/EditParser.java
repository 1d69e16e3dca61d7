package dev.lok.edit;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// Finds the edits in an answer: JSON, unified diffs, SEARCH/REPLACE blocks and whole files.
///
/// Where it cannot tell what is meant it refuses, since asking again costs less than a wrong file.
final class EditParser {
  private static final Pattern FENCE = Pattern.compile("( *)(`{3,}|~{3,})([^`]*)");
  private static final Pattern SEARCH = Pattern.compile("( *)[<-]{5,9} ?SEARCH\\s*");

  private final List<String> lines;
  private final List<Edit> edits = new ArrayList<>();
  private final StringBuilder prose = new StringBuilder();

  /// The prose since the last block.
  private Caption caption = Caption.NONE;

  private String lastSearched = "";

  /// How many edits there were when the fence that is open began, or -1.
  private int editsBeforeFence = -1;

  private int at;

  private EditParser(String answer) {
    lines = new ArrayList<>(List.of(answer.replace("\r\n", "\n").split("\n")));
  }

  /// Throws a `DiagnosticException` if there is no edit, or if one is malformed or cut off.
  static List<Edit> parse(String answer) {
    var parser = new EditParser(answer);
    while (parser.at < parser.lines.size()) {
      parser.next();
    }
    if (parser.editsBeforeFence >= 0 && parser.edits.size() > parser.editsBeforeFence) {
      throw Edit.refused("the answer is cut off: its last fence is never closed");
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
    Matcher search = SEARCH.matcher(line);
    if (search.matches()) {
      searchBlock(search.group(1).length());
    } else if (DiffParser.startsAt(lines, at)) {
      at = DiffParser.read(lines, at, edits);
      caption = Caption.NONE;
    } else if (fence.matches() && editsBeforeFence >= 0) {
      editsBeforeFence = -1;
      caption = Caption.NONE;
      at++;
    } else if (fence.matches()) {
      fenced(fence.group(1).length(), fence.group(2), fence.group(3).strip());
    } else {
      prose.append(line).append('\n');
      caption = caption.followedBy(line);
      at++;
    }
  }

  /// A fence with a path is that whole file, unless it holds edits of another form.
  private void fenced(int indent, String mark, String info) {
    int end = closing(mark);
    for (int line = at + 1; line < end; line++) {
      lines.set(line, dedented(lines.get(line), indent));
    }
    List<String> body = lines.subList(at + 1, end);
    String inInfo = info.replaceFirst("^\\w*[ :]+(?:(?:title|file|path)=)?", "").replace("\"", "");
    Caption inComment =
        body.isEmpty() || !body.getFirst().matches("(#|//) .*")
            ? Caption.NONE
            : Caption.NONE.followedBy(body.getFirst().substring(2));
    String path =
        inInfo.matches("\\S*[./]\\S*\\w")
            ? inInfo
            : caption.title().isEmpty() ? inComment.title() : caption.title();
    boolean holdsEdits = holdsEdits(body);
    boolean isCommands =
        info.matches("(ba|z)?sh|shell|console") && path.matches(".*\\.(?!(ba|z)?sh$)\\w+|");
    if (path.isEmpty() || holdsEdits || isCommands) {
      if (!holdsEdits && !isCommands) {
        caption
            .mentions()
            .forEach(name -> edits.add(new Edit.Mention(name, caption.announcesFile())));
      }
      caption = holdsEdits && !path.isEmpty() ? Caption.NONE.followedBy(path) : caption;
      editsBeforeFence = edits.size();
      at++;
      return;
    }
    requireWholeFile(path, info, body, end, mark);
    boolean startsWithItsPath = caption.title().isEmpty() && path.equals(inComment.title());
    edits.add(
        new Edit.Whole(path, text(body.subList(startsWithItsPath ? 1 : 0, body.size())), true));
    caption = Caption.NONE;
    at = end + 1;
  }

  /// Whether a fence opens with a SEARCH block or a diff, or holds edits as JSON.
  private static boolean holdsEdits(List<String> body) {
    return IntStream.range(0, Math.min(8, body.size()))
            .anyMatch(i -> SEARCH.matcher(body.get(i)).matches() || DiffParser.startsAt(body, i))
        || String.join(" ", body)
            .matches(
                "(?s)\\s*(\\[\\s*)?\\{\\s*\"(edits|what|file|path)\".*\"(old|content|delete|edits)\".*|\\s*\\{\\s*\"edits\".*");
  }

  private void requireWholeFile(String path, String info, List<String> body, int end, String mark) {
    if (end == lines.size()) {
      throw Edit.refused("the text of " + path + " is cut off: its fence is never closed");
    }
    boolean looksLikeDiff =
        body.stream().allMatch(line -> line.matches("(?s)[-+ ].*|@@.*|"))
            && body.stream().anyMatch(line -> line.matches("(?s)\\+.*|@@.*"));
    if (info.matches("diff|patch") || looksLikeDiff) {
      throw Edit.refused("the diff under " + path + " needs its --- and +++ lines, and an @@ line");
    }
    // A bare fence with text right under it may as well open a block as close the file.
    String after = end + 2 < lines.size() ? lines.get(end + 1) : "";
    if (!after.isBlank()
        && Caption.NONE.followedBy(after).title().isEmpty()
        && !FENCE.matcher(after).matches()
        && lines.subList(end + 1, lines.size()).stream()
            .map(String::strip)
            .filter(rest -> rest.startsWith(mark))
            .findFirst()
            .filter(mark::equals)
            .isPresent()) {
      throw Edit.refused(
          "it is unclear where "
              + path
              + " ends, since it holds fences itself; put it in a longer fence");
    }
  }

  /// Models nest fences of one length, so an inner one that names a language takes the next bare
  /// one.
  private int closing(String mark) {
    int inner = 0;
    for (int line = at + 1; line < lines.size(); line++) {
      Matcher fence = FENCE.matcher(lines.get(line));
      if (fence.matches() && fence.group(2).startsWith(mark)) {
        inner += fence.group(3).isBlank() ? -1 : 1;
        if (inner < 0) {
          return line;
        }
      }
    }
    return lines.size();
  }

  private void searchBlock(int indent) {
    List<String> named =
        !caption.title().isEmpty()
            ? List.of(caption.title())
            : caption.mentions().isEmpty() ? List.of(lastSearched) : caption.mentions();
    String path = named.size() == 1 ? named.getFirst() : "";
    var old = new ArrayList<String>();
    List<String> text = null;
    for (at++; at < lines.size() && !lines.get(at).matches(" *[>+]{5,9} ?REPLACE\\s*"); at++) {
      String line = dedented(lines.get(at), indent);
      if (!line.matches("={7}\\s*")) {
        requireNonNullElse(text, old).add(line);
      } else if (text == null) {
        text = new ArrayList<>();
      } else {
        throw Edit.refused("a SEARCH block for " + path + " has two ======= lines");
      }
    }
    if (at++ == lines.size() || text == null || path.isEmpty()) {
      throw Edit.refused(
          path.isEmpty()
              ? "a SEARCH block needs its file's path alone on the line above it"
              : "a SEARCH block for " + path + " is cut off");
    }
    edits.add(new Edit.Replace(path, text(old), text(text), true));
    lastSearched = path;
    caption = Caption.NONE;
  }

  private static String dedented(String line, int indent) {
    return indent == 0 ? line : line.replaceFirst("^ {0," + indent + "}", "");
  }

  static String text(List<String> lines) {
    return lines.stream().map(line -> line + "\n").collect(joining());
  }
}
