package dev.lok.scenario;

import dev.lok.console.Keyboard;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;

/// A keyboard that types a fixed text, and then hangs up.
public final class ScriptedKeyboard implements Keyboard {
  /// Stands for a moment in which no key is pressed.
  public static final String PAUSE = "\uffff";

  public static final String ESC = "\u001b" + PAUSE;
  public static final String DOWN = "\u001b[B";
  public static final String CTRL_A = "\u0001";

  private final String keys;
  private int next;
  private boolean isClosed;

  public ScriptedKeyboard(String keys) {
    this.keys = keys;
  }

  @Override
  public OptionalInt read(Duration timeout) {
    if (next == keys.length()) {
      throw new CancellationException();
    }
    char key = keys.charAt(next++);
    return key == PAUSE.charAt(0) ? OptionalInt.empty() : OptionalInt.of(key);
  }

  @Override
  public void close() {
    isClosed = true;
  }

  public boolean isClosed() {
    return isClosed;
  }
}
