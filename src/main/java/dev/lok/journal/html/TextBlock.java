package dev.lok.journal.html;

import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import java.util.ArrayList;

/// Makes the values of the template `runs/text.html`. An empty text gives JSON null.
///
/// @param most how many characters are shown
/// @param rest the address of the whole text, for one that is cut
public record TextBlock(int most, String rest) {
  public static final TextBlock WHOLE = new TextBlock(Integer.MAX_VALUE, "");

  /// A longer text is shown as it is, because its Markdown tree would be many times its size.
  private static final int MOST_RENDERED = 100_000;

  /// Shows a script, its output, a prompt or an error exactly as it is.
  public Json plain(String text) {
    if (text.isEmpty()) {
      return Json.NULL;
    }
    // The text is split, so that escaping never copies all of a very long one at once.
    var chunks = new ArrayList<String>();
    TextChunks.of(shownOf(text)).forEach(chunks::add);
    return block("plain", Json.strings(chunks), text);
  }

  /// Shows a model's text as Markdown, or as tables if it is JSON.
  public Json answer(String text) {
    String shown = shownOf(text);
    if (text.isEmpty() || shown.length() > MOST_RENDERED) {
      return plain(text);
    }
    // A cut would break JSON, so it is taken whole unless it is much longer than other texts may
    // be.
    if (text.length() / 5 <= most && text.length() <= MOST_RENDERED) {
      Json tables = JsonTables.of(text).orElse(null);
      if (tables != null) {
        return block("tables", tables, "");
      }
    }
    return block("markdown", Json.of(shown), text);
  }

  private String shownOf(String text) {
    return text.length() <= most
        ? text
        : text.substring(0, Character.isLowSurrogate(text.charAt(most)) ? most - 1 : most);
  }

  private Json block(String kind, Json content, String whole) {
    return Json.object()
        .with("kind", kind)
        .with("content", content)
        .with("rest", whole.length() > most ? rest : null);
  }
}
