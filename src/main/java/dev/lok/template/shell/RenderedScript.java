package dev.lok.template.shell;

import dev.lok.diagnostic.MappedText;
import dev.lok.files.TextChunks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/// A script that is ready to run.
///
/// @param prelude assigns each value to a variable, in single quotes. It adds no line of its own,
///   so the shell's line numbers match the author's. It is in pieces because a value may be large
/// @param body the author's text, with variable references in place of the values
public record RenderedScript(List<String> prelude, String body) {

  public static RenderedScript of(String marked, ShellPlaceholders placeholders) {
    String body = placeholders.isEmpty() ? marked : ShellScanner.rewrite(marked, placeholders);
    return new RenderedScript(placeholders.prelude(), body);
  }

  /// Puts `script` in place of each `{cmd}` in a `command_wrapper`.
  public static RenderedScript wrap(MappedText wrapper, String script) {
    String[] around =
        wrapper.text().replace(String.valueOf(ShellScanner.VALUE_MARK), "").split("\\{cmd}", -1);
    var placeholder =
        new ShellPlaceholders.Placeholder(
            script, () -> wrapper.span(wrapper.text().indexOf("{cmd}"), 5));
    return of(
        String.join(String.valueOf(ShellScanner.VALUE_MARK), around),
        new ShellPlaceholders(Collections.nCopies(around.length - 1, placeholder), true));
  }

  public String text() {
    return TextChunks.join(pieces());
  }

  /// Returns [#text] in pieces, so that a large script is not copied.
  public List<String> pieces() {
    var pieces = new ArrayList<>(prelude);
    pieces.add(body);
    return pieces;
  }
}
