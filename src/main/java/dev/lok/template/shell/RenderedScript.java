package dev.lok.template.shell;

import dev.lok.diagnostic.MappedText;
import dev.lok.files.TextChunks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/// A script that is ready to run.
///
/// @param prelude assigns each value once, in single quotes; it has no line of its own, so that the
///   shell's line numbers are the author's. It is in pieces, since a value may be large
/// @param body the author's text, which holds no value, only references to them
public record RenderedScript(List<String> prelude, String body) {

  public static RenderedScript of(String marked, ShellPlaceholders holes) {
    String body = holes.isEmpty() ? marked : ShellScanner.rewrite(marked, holes);
    return new RenderedScript(holes.prelude(), body);
  }

  /// A `command_wrapper` with `script` in the place of each `{cmd}`.
  public static RenderedScript wrap(MappedText wrapper, String script) {
    String[] around =
        wrapper.text().replace(String.valueOf(ShellScanner.HOLE), "").split("\\{cmd}", -1);
    var hole =
        new ShellPlaceholders.Hole(script, () -> wrapper.span(wrapper.text().indexOf("{cmd}"), 5));
    return of(
        String.join(String.valueOf(ShellScanner.HOLE), around),
        new ShellPlaceholders(Collections.nCopies(around.length - 1, hole), true));
  }

  public String text() {
    return TextChunks.join(pieces());
  }

  /// The [#text], for a reader that needs no copy of it.
  public List<String> pieces() {
    var pieces = new ArrayList<>(prelude);
    pieces.add(body);
    return pieces;
  }
}
