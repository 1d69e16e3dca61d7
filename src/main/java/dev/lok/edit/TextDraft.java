package dev.lok.edit;

import dev.lok.edit.parse.Edit;
import dev.lok.edit.parse.Placeholders;
import dev.lok.git.LineDiff;

/// A file's text while it is edited.
final class TextDraft {
  private final String name;
  private final EncodedText encoded;
  private final String base;
  private final RepeatDetector repeats;
  private boolean endsWithNewline;

  /// With `\n` for every line ending, and one at the end.
  private String text;

  /// The last text that the answer gave for the whole file.
  private String lastWhole = "";

  TextDraft(String name, byte[] bytes) {
    this.name = name;
    this.encoded = EncodedText.of(name, bytes);
    String plain = encoded.plain();
    this.endsWithNewline = plain.isEmpty() || plain.endsWith("\n");
    this.base = ended(plain);
    this.text = base;
    this.repeats = new RepeatDetector(name, base);
  }

  void replace(Edit.Replace written) {
    var edit =
        new Edit.Replace(
            name,
            withoutMark(written.old()),
            withoutMark(written.text()),
            written.form(),
            written.position());
    if (repeats.isRepeat(edit, text)) {
      return;
    }
    Match match = Match.only(text, edit);
    String found = text.substring(match.start(), match.end());
    ContentCheck.requireContent(name, text, found, edit.text(), edit.form());
    Placeholders.requireNone(name, text, found, edit.text());
    text = ended(match.replacedIn(text, keepingSpaces(found, edit)));
  }

  void create(Edit.Create edit) {
    String content = ended(withoutMark(edit.text()));
    if (!base.isEmpty() && !content.equals(text)) {
      throw Edit.refused(name + " exists, so an edit to it must quote the text that it replaces");
    }
    overwrite(edit.text(), edit.form());
  }

  void overwrite(String written, Edit.Form form) {
    String content = withoutMark(written);
    String whole = ended(content);
    if (whole.equals(text) || (!whole.isEmpty() && whole.equals(lastWhole))) {
      return;
    }
    if (!text.equals(base)) {
      throw Edit.refused(
          "the answer gives all of " + name + " after another edit to it; give one or the other");
    }
    ContentCheck.requireContent(name, text, text, content, form);
    Placeholders.requireNone(name, text, text, content);
    if (form == Edit.Form.FENCE
        && !text.isBlank()
        && (content.isBlank() || filledLines(text) >= Math.max(4, 2 * filledLines(content)))) {
      throw Edit.refused(
          "the text under " + name + " is a small part of that file, and would replace all of it");
    }
    if (text.isEmpty()) {
      endsWithNewline = content.endsWith("\n");
    }
    text = whole;
    lastWhole = whole;
  }

  void setFinalNewline(boolean isPresent) {
    endsWithNewline = isPresent;
  }

  byte[] bytes() {
    return encoded.encode(
        endsWithNewline || text.isEmpty() ? text : text.substring(0, text.length() - 1));
  }

  /// A diff shows the byte-order mark as part of the first line, but the text here has none.
  private String withoutMark(String written) {
    return !encoded.mark().isEmpty() && written.startsWith(encoded.mark())
        ? written.substring(encoded.mark().length())
        : written;
  }

  /// The new text, in which each line that it only quotes is as the file has it.
  private static String keepingSpaces(String found, Edit.Replace replace) {
    if (found.equals(replace.old())) {
      return replace.text();
    }
    String[] actual = found.split("\n", -1);
    String[] quoted = replace.old().split("\n", -1);
    String[] lines = replace.text().split("\n", -1);
    int[] origins = LineDiff.origins(replace.old(), replace.text());
    for (int i = 0; i < origins.length; i++) {
      if (origins[i] < Math.min(actual.length, quoted.length)
          && quoted[origins[i]].equals(lines[i])) {
        lines[i] = actual[origins[i]];
      }
    }
    return String.join("\n", lines);
  }

  private static long filledLines(String content) {
    return content.lines().filter(line -> !line.isBlank()).count();
  }

  private static String ended(String content) {
    return content.isEmpty() || content.endsWith("\n") ? content : content + "\n";
  }
}
