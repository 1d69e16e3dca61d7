package dev.lok.edit.parse;

import dev.lok.diagnostic.SourceFile;
import dev.lok.diagnostic.Span;
import dev.lok.json.JsonFinder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Knows on which lines of an answer the JSON values stand that are about edits.
///
/// A value is taken whole. So a fence or a diff inside one of its strings stays text.
final class JsonDocuments {
  /// Values that share lines, and the prose around them on those lines.
  record Passage(List<JsonFinder.Found> documents, String prose) {}

  private record Document(JsonFinder.Found found, int start, int end, int lastLine) {}

  private final String answer;

  /// By the line on which they start, counted from 0.
  private final Map<Integer, List<Document>> byLine = new HashMap<>();

  JsonDocuments(String answer) {
    this.answer = answer;
    var source = new SourceFile("answer", answer);
    int end = 0;
    for (JsonFinder.Found found : JsonFinder.all(answer)) {
      int start = answer.indexOf(found.text(), end);
      end = start + found.text().length();
      if (JsonEdits.isAboutEdits(found.value())) {
        var document = new Document(found, start, end, new Span(source, end - 1, 0).line() - 1);
        byLine
            .computeIfAbsent(new Span(source, start, 0).line() - 1, _ -> new ArrayList<>())
            .add(document);
      }
    }
  }

  boolean startsAt(int line) {
    return byLine.containsKey(line);
  }

  /// Whether the JSON that opens a fence under `path` is edits, and not the text of that file.
  boolean isAbout(int line, String path) {
    if (!startsAt(line)) {
      return false;
    }
    Document first = byLine.getOrDefault(line, List.of()).getFirst();
    return answer.substring(lineStart(first.start), first.start).isBlank()
        && (!path.matches(".*\\.json\\w?")
            || first.found.value().fields().containsKey("edits")
            || first.found.text().contains(path + '"'));
  }

  /// Moves the cursor past the values that start on its line.
  Passage read(LineCursor cursor) {
    var documents = new ArrayList<>(byLine.getOrDefault(cursor.index(), List.of()));
    for (int line = cursor.index(); line < documents.getLast().lastLine; ) {
      line = documents.getLast().lastLine;
      documents.addAll(byLine.getOrDefault(line, List.of()));
    }
    var prose = new StringBuilder();
    int at = lineStart(documents.getFirst().start);
    for (Document document : documents) {
      prose.append(answer, at, document.start).append(' ');
      at = document.end;
    }
    int newline = answer.indexOf('\n', at);
    prose.append(answer, at, newline < 0 ? answer.length() : newline);
    cursor.moveTo(documents.getLast().lastLine + 1);
    return new Passage(documents.stream().map(Document::found).toList(), prose.toString());
  }

  private int lineStart(int offset) {
    return answer.lastIndexOf('\n', offset) + 1;
  }
}
