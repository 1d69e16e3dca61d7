package dev.lok.edit;

import dev.lok.edit.RandomProject.Change;
import dev.lok.edit.parse.Hunk;
import dev.lok.edit.parse.LineCursor;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.ArrayList;
import java.util.List;

/// Writes changes as a model would. Each block is a list of lines that stands between prose.
enum AnswerFormat {
  JSON(true, false) {
    @Override
    List<List<Line>> blocks(List<Change> changes) {
      var block = new ArrayList<>(syntax("```json", "{\"edits\": ["));
      for (Change change : changes) {
        for (List<String> lines : change.hunks()) {
          var hunk = new Hunk(lines);
          block.addAll(syntax(block.size() > 2 ? ", {" : "{"));
          block.add(field("file", change.path(), ","));
          if (change.to().isEmpty()) {
            block.addAll(syntax("\"delete\": true"));
          } else {
            block.add(field("old", LineCursor.text(hunk.before()), ","));
            block.add(field("new", LineCursor.text(hunk.after()), ""));
          }
          block.addAll(syntax("}"));
        }
      }
      block.addAll(syntax("]}", "```"));
      return List.of(block);
    }

    private Line field(String key, String value, String comma) {
      String start = "\"" + key + "\": ";
      return new Line(start + JsonText.compact(Json.of(value)) + comma, start.length());
    }
  },

  DIFF(true, true) {
    @Override
    List<List<Line>> blocks(List<Change> changes) {
      var blocks = new ArrayList<List<Line>>();
      for (Change change : changes) {
        var block = new ArrayList<>(syntax("```diff"));
        String from = change.from().isEmpty() ? change.to() : change.from();
        block.add(new Line("diff --git a/" + from + " b/" + change.path(), 10));
        if (!from.equals(change.path())) {
          block.add(new Line("rename from " + from, 11));
          block.add(new Line("rename to " + change.to(), 9));
        }
        block.add(new Line(change.from().isEmpty() ? "--- /dev/null" : "--- a/" + from, 4));
        block.add(new Line(change.to().isEmpty() ? "+++ /dev/null" : "+++ b/" + change.to(), 4));
        for (List<String> lines : change.hunks()) {
          var hunk = new Hunk(lines);
          block.addAll(
              syntax("@@ -1,%d +1,%d @@".formatted(hunk.before().size(), hunk.after().size())));
          block.addAll(content(lines));
        }
        block.addAll(syntax("```"));
        blocks.add(block);
      }
      return blocks;
    }
  },

  PATCH(true, true) {
    @Override
    List<List<Line>> blocks(List<Change> changes) {
      var block = new ArrayList<>(syntax("*** Begin Patch"));
      for (Change change : changes) {
        if (change.from().isEmpty()) {
          block.add(labelled("*** Add File: ", change.to()));
          block.addAll(content(change.lines()));
        } else if (change.to().isEmpty()) {
          block.add(labelled("*** Delete File: ", change.from()));
        } else {
          block.add(labelled("*** Update File: ", change.from()));
          if (!change.from().equals(change.to())) {
            block.add(labelled("*** Move to: ", change.to()));
          }
          for (List<String> lines : change.hunks()) {
            block.addAll(syntax("@@"));
            block.addAll(content(lines));
          }
        }
      }
      block.addAll(syntax("*** End Patch"));
      return List.of(block);
    }

    private Line labelled(String label, String path) {
      return new Line(label + path, label.length());
    }
  },

  SEARCH(false, false) {
    @Override
    List<List<Line>> blocks(List<Change> changes) {
      var blocks = new ArrayList<List<Line>>();
      for (Change change : changes) {
        for (List<String> lines : change.hunks()) {
          var block = new ArrayList<>(content(List.of("`" + change.path() + "`")));
          block.addAll(syntax("```", "<<<<<<< SEARCH"));
          block.addAll(content(new Hunk(lines).before()));
          block.addAll(syntax("======="));
          block.addAll(content(new Hunk(lines).after()));
          block.addAll(syntax(">>>>>>> REPLACE", "```"));
          blocks.add(block);
        }
      }
      return blocks;
    }
  },

  WHOLE(false, false) {
    @Override
    List<List<Line>> blocks(List<Change> changes) {
      var blocks = new ArrayList<List<Line>>();
      for (Change change : changes) {
        var block = new ArrayList<>(content(List.of("### `" + change.path() + "`")));
        block.addAll(syntax("```text"));
        block.addAll(content(change.after().lines().toList()));
        block.addAll(syntax("```"));
        blocks.add(block);
      }
      return blocks;
    }
  };

  /// @param syntax how many characters at its start belong to the format, and not to the files
  record Line(String text, int syntax) {}

  final boolean canDelete;
  final boolean canRename;

  AnswerFormat(boolean canDelete, boolean canRename) {
    this.canDelete = canDelete;
    this.canRename = canRename;
  }

  abstract List<List<Line>> blocks(List<Change> changes);

  static List<Line> syntax(String... lines) {
    return List.of(lines).stream().map(line -> new Line(line, line.length())).toList();
  }

  static List<Line> content(List<String> lines) {
    return lines.stream().map(line -> new Line(line, 0)).toList();
  }
}
