package dev.lok.git.diff;

import dev.lok.git.FileDiff;
import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// What a diff says about a file, apart from its lines.
final class FileHeading {
  private static final String ORDINARY = "100644";
  private static final Map<String, String> MODES =
      Map.of(
          ORDINARY,
          "ordinary file",
          "100755",
          "executable",
          "120000",
          "symbolic link",
          "160000",
          "submodule");

  private FileHeading() {}

  static Json.Obj toJson(FileDiff file) {
    return Json.object()
        .with("path", LineSpans.visible(file.path()))
        .with("notes", Json.strings(notes(file)))
        .with("added", count(file, '+'))
        .with("removed", count(file, '-'))
        .with("one_sided", file.oldPath().isEmpty() || file.newPath().isEmpty())
        .with("withheld", file.withheld());
  }

  private static List<String> notes(FileDiff file) {
    var notes = new ArrayList<String>();
    if (file.oldPath().isEmpty()) {
      notes.add("new");
      field(file, "new file mode ")
          .filter(mode -> !mode.equals(ORDINARY))
          .ifPresent(mode -> notes.add(modeName(mode)));
    } else if (file.newPath().isEmpty()) {
      notes.add("deleted");
    } else if (!file.oldPath().equals(file.newPath())) {
      String how = field(file, "copy from ").isPresent() ? "copied" : "renamed";
      notes.add(how + " from " + LineSpans.visible(file.oldPath()));
    }
    field(file, "old mode ")
        .flatMap(old -> field(file, "new mode ").map(now -> modeName(old) + " → " + modeName(now)))
        .ifPresent(notes::add);
    if (file.rows().anyMatch(row -> row.sign() == '+' && row.text().endsWith("\r"))) {
      notes.add("CRLF");
    }
    return notes;
  }

  private static String modeName(String mode) {
    return MODES.getOrDefault(mode, "mode " + mode);
  }

  private static Optional<String> field(FileDiff file, String start) {
    return file.header()
        .lines()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .findFirst();
  }

  private static long count(FileDiff file, char sign) {
    return file.rows().filter(row -> row.sign() == sign).count();
  }
}
