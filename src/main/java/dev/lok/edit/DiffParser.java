package dev.lok.edit;

import dev.lok.diagnostic.Words;
import java.util.ArrayList;
import java.util.List;

/// Reads one file's unified diff. Line numbers are often wrong, so each hunk is found by its text.
final class DiffParser {
  private static final String NOWHERE = "/dev/null";

  private DiffParser() {}

  static boolean startsAt(List<String> lines, int at) {
    return at + 1 < lines.size()
        && lines.get(at).startsWith("--- ")
        && lines.get(at + 1).startsWith("+++ ");
  }

  /// Adds the edits, and gives the line after them.
  static int read(List<String> lines, int start, List<Edit> edits) {
    String from = name(lines.get(start), "a/");
    String path = name(lines.get(start + 1), "b/");
    if (start > 0
        && lines.subList(Math.max(0, start - 3), start).stream()
            .anyMatch(line -> line.startsWith("rename to "))) {
      throw Edit.refused("a diff cannot rename " + from + "; delete it and create " + path);
    }
    int at = start + 2;
    int before = edits.size();
    while (at < lines.size() && lines.get(at).startsWith("@@")) {
      int first = ++at;
      while (at < lines.size()
          && lines.get(at).matches("(?s)[-+ \\\\].*|")
          && !startsAt(lines, at)
          && !closesIndentedFence(lines, start, at)) {
        at++;
      }
      if (breaksOffAt(lines, at)) {
        throw Edit.refused(
            "a line in the diff of "
                + path
                + " starts with none of space, + and -: "
                + Words.glimpse(lines.get(at), 60));
      }
      if (!path.equals(NOWHERE)) {
        hunk(path, lines.subList(first, at), edits);
      }
    }
    if (path.equals(NOWHERE)) {
      edits.add(new Edit.Delete(from));
    } else if (edits.size() == before) {
      throw Edit.refused("the diff of " + path + " has no hunk");
    }
    return at;
  }

  /// Whether a stray line splits a hunk. Prose may follow an unfenced diff, even with a list in it,
  /// but more of the diff may not follow the prose.
  private static boolean breaksOffAt(List<String> lines, int at) {
    boolean endsWell =
        at == lines.size() || lines.get(at).matches("(?s)(@@| *```| *~~~|diff |--- ).*");
    return !endsWell
        && lines.subList(at + 1, lines.size()).stream()
            .takeWhile(line -> !line.matches("(?s)(```|~~~|diff |--- |\\+\\+\\+ ).*"))
            .anyMatch(line -> line.matches("(?s)[-+](?! \\S).*|@@.*"));
  }

  /// In a list item the closing fence is indented, and so looks like a line of context.
  private static boolean closesIndentedFence(List<String> lines, int start, int at) {
    String line = lines.get(at);
    return line.matches(" +(`{3,}|~{3,})")
        && lines.subList(Math.max(0, start - 4), start).stream()
            .anyMatch(opener -> opener.startsWith(line));
  }

  private static void hunk(String path, List<String> body, List<Edit> edits) {
    var old = new ArrayList<String>();
    var text = new ArrayList<String>();
    int end = body.size();
    while (end > 0 && body.get(end - 1).isEmpty()) {
      end--;
    }
    Boolean newline = null;
    for (int i = 0; i < end; i++) {
      String line = body.get(i).isEmpty() ? " " : body.get(i);
      switch (line.charAt(0)) {
        case '-' -> old.add(line.substring(1));
        case '+' -> text.add(line.substring(1));
        case '\\' -> newline = i > 0 && body.get(i - 1).startsWith("-");
        default -> {
          old.add(line.substring(1));
          text.add(line.substring(1));
        }
      }
    }
    edits.add(new Edit.Replace(path, EditParser.text(old), EditParser.text(text), true));
    if (newline != null) {
      edits.add(new Edit.Ending(path, newline));
    }
  }

  private static String name(String header, String prefix) {
    String name = header.substring(4).split("\t", -1)[0].strip().replaceAll("^\"|\"$", "");
    return name.startsWith(prefix) ? name.substring(prefix.length()) : name;
  }
}
