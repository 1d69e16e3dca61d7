package dev.lok.cli.picker;

import dev.lok.console.Console;
import dev.lok.console.FullScreen;
import dev.lok.process.Terminals;
import java.util.List;
import java.util.Optional;

/// Lets a person choose from a list that filters as they type, with a preview of each item.
public record Picker(String question, List<PickerItem> items, boolean allowsSeveral) {
  /// What the user chose.
  ///
  /// @param indexes the positions in the list of items, or none if the user left
  /// @param isAll whether the user ticked everything with the key for all
  public record Selection(List<Integer> indexes, boolean isAll) {}

  /// Returns the user's choice, or empty if the terminal cannot show a picker.
  public Optional<Selection> show(Console console) {
    return console
        .openFullScreen()
        .map(
            screen -> {
              try (screen) {
                return showOn(screen);
              }
            });
  }

  private Selection showOn(FullScreen screen) {
    var state = new PickerState(items, allowsSeveral);
    var view = new PickerView(question, state);
    var keys = new KeyReader(screen.keyboard());
    while (true) {
      Terminals.Size size = screen.size();
      screen.draw(view.lines(size));
      // Checking the size between short waits follows a resize without a signal handler.
      Optional<Key> pressed = Optional.empty();
      while (pressed.isEmpty() && screen.size().equals(size)) {
        pressed = keys.next();
      }
      Key key = pressed.orElse(Key.Action.NONE);
      if (key == Key.Action.LEAVE) {
        return new Selection(List.of(), false);
      }
      if (key == Key.Action.CONFIRM && !state.selection().indexes().isEmpty()) {
        return state.selection();
      }
      state.press(key, view.listRows());
    }
  }
}
