package dev.lok.cli.picker;

import dev.lok.cli.picker.Key.Action;
import dev.lok.console.Keyboard;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/// Turns what a terminal sends into keys. JLine's `KeyParser` needs a whole sequence, and lacks the
/// forms that tmux sends for Home and End.
record KeyReader(Keyboard keyboard) {
  private static final int ESCAPE = 0x1b;

  /// An Esc that nothing follows within this time is the key itself.
  private static final Duration PAUSE = Duration.ofMillis(100);

  /// Returns the next key, or empty after a short wait.
  Optional<Key> next() {
    OptionalInt first = keyboard.read(PAUSE);
    return first.isEmpty() ? Optional.empty() : Optional.of(startingWith(first.getAsInt()));
  }

  private Key startingWith(int first) {
    if (Character.isHighSurrogate((char) first)) {
      return new Key.Typed(Character.toCodePoint((char) first, (char) following()));
    }
    return switch (first) {
      case ESCAPE -> afterEscape();
      case '\r', '\n' -> Action.CONFIRM;
      case '\t' -> Action.TICK;
      case '\b', 0x7f -> Action.ERASE;
      case 'A' - '@' -> Action.TICK_ALL;
      case 'U' - '@' -> Action.ERASE_ALL;
      case 'P' - '@' -> Action.UP;
      case 'N' - '@' -> Action.DOWN;
      case 'C' - '@', 'D' - '@' -> Action.LEAVE;
      default -> Character.isISOControl(first) ? Action.NONE : new Key.Typed(first);
    };
  }

  /// Reads an unknown sequence to its end too, so that no part of it lands in the filter.
  private Action afterEscape() {
    int second = following();
    if (second != '[' && second != 'O') {
      return second < 0 || second == ESCAPE ? Action.LEAVE : Action.NONE;
    }
    var parameters = new StringBuilder();
    int last = following();
    while (last >= ' ' && last < '@') {
      parameters.append((char) last);
      last = following();
    }
    return switch (last == '~' ? parameters.toString() : String.valueOf((char) last)) {
      case "A" -> Action.UP;
      case "B" -> Action.DOWN;
      case "5" -> Action.PAGE_UP;
      case "6" -> Action.PAGE_DOWN;
      case "H", "1", "7" -> Action.FIRST;
      case "F", "4", "8" -> Action.LAST;
      default -> Action.NONE;
    };
  }

  private int following() {
    return keyboard.read(PAUSE).orElse(-1);
  }
}
