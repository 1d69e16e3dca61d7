package dev.lok.console;

import dev.lok.process.Terminals;
import java.util.List;

/// The terminal's alternate screen, drawn through stderr, and its keyboard. Closing brings back
/// what the terminal showed before.
public final class FullScreen implements AutoCloseable {
  /// Switches screens, hides the cursor, and turns wrapping off. Without wrapping, a character that
  /// is wider than lok expects cannot shift the rows below it.
  private static final String ENTER = "\u001b[?1049h\u001b[?25l\u001b[?7l";

  /// Clears the screen first, for a terminal that has no alternate one.
  private static final String LEAVE = "\u001b[H\u001b[J\u001b[?7h\u001b[?25h\u001b[?1049l";

  private final Streams streams;
  private final Keyboard keyboard;
  private final boolean colour;
  private final Runnable onClose;

  FullScreen(Streams streams, Keyboard keyboard, boolean colour, Runnable onClose) {
    this.streams = streams;
    this.keyboard = keyboard;
    this.colour = colour;
    this.onClose = onClose;
    send(ENTER);
  }

  public Keyboard keyboard() {
    return keyboard;
  }

  /// Returns the room for text. The last column stays free, because erasing the rest of a full row
  /// would erase its last character too.
  public Terminals.Size size() {
    Terminals.Size whole = streams.size().get();
    return new Terminals.Size(whole.rows(), Math.max(1, whole.columns() - 1));
  }

  /// Replaces the screen's content, from the top row down.
  public void draw(List<Line> rows) {
    int columns = size().columns();
    var frame = new StringBuilder();
    for (int row = 0; row < rows.size(); row++) {
      frame.append("\u001b[").append(row + 1).append(";1H");
      frame.append(rows.get(row).fit(columns).render(true, colour)).append("\u001b[K");
    }
    send(frame.toString());
  }

  @Override
  public void close() {
    send(LEAVE);
    keyboard.close();
    onClose.run();
  }

  private void send(String text) {
    streams.err().print(text);
    streams.err().flush();
  }
}
