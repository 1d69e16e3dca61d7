package dev.lok.edit.parse;

import dev.lok.diagnostic.MessageText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/// Reads one SEARCH/REPLACE block.
final class SearchBlockParser {
  static final String SPELLING = "`<<<<<<< SEARCH`, `=======` and `>>>>>>> REPLACE`";

  private static final Pattern SEARCH = Pattern.compile("\\s*[<-]{5,9} ?SEARCH\\s*");
  private static final Pattern DIVIDER = Pattern.compile("={7}\\s*");
  private static final Pattern REPLACE = Pattern.compile("\\s*[>+]{5,9} ?REPLACE\\s*");

  private SearchBlockParser() {}

  static boolean startsAt(String line) {
    return SEARCH.matcher(line).matches();
  }

  static Edit read(LineCursor cursor, String path) {
    String opener = cursor.next();
    var written = new ArrayList<String>();
    while (!REPLACE.matcher(cursor.peek()).matches()) {
      if (cursor.isAtEnd()) {
        throw Edit.refused(
            "a SEARCH block for " + path + " is cut off: it has no `>>>>>>> REPLACE` line");
      }
      if (EditSigns.isBlockMarker(cursor.peek())) {
        throw Edit.refused(
            "a SEARCH block for "
                + path
                + " has the line `"
                + MessageText.glimpse(cursor.peek(), 40)
                + "` before its end; its markers must be "
                + SPELLING);
      }
      written.add(cursor.next());
    }
    cursor.next();
    List<String> lines =
        LineCursor.dedented(written, opener.length() - opener.stripLeading().length());
    List<String> dividers = lines.stream().filter(DIVIDER.asMatchPredicate()).toList();
    if (dividers.size() != 1) {
      throw Edit.refused(
          "a SEARCH block for "
              + path
              + (dividers.isEmpty()
                  ? " has no `=======` line between the old text and the new"
                  : " has two ======= lines; give this edit as JSON"));
    }
    int divider = lines.indexOf(dividers.getFirst());
    return Edit.of(
        path,
        LineCursor.text(lines.subList(0, divider)),
        LineCursor.text(lines.subList(divider + 1, lines.size())),
        Edit.Form.BLOCK);
  }
}
