package dev.lok.engine;

import org.jspecify.annotations.Nullable;

/// Where in a run something happens.
///
/// @param caller the step that runs this step's workflow, if one does
/// @param item the `for_each` index, or -1
/// @param turn the turn of an `until` loop, from 1, or 0
public record Address(@Nullable Address caller, String step, int item, int turn) {
  public static Address of(@Nullable Address caller, String step) {
    return new Address(caller, step, -1, 0);
  }

  /// The step itself, apart from its items and turns.
  public Address whole() {
    return of(caller, step);
  }

  /// `review[2]#3/scan`
  public String label() {
    return (caller == null ? "" : caller.label() + "/")
        + step
        + (item < 0 ? "" : "[" + item + "]")
        + (turn == 0 ? "" : "#" + turn);
  }

  /// `review/scan`
  String path() {
    return caller == null ? step : caller.path() + "/" + step;
  }

  Address atItem(int index) {
    return new Address(caller, step, index, turn);
  }

  Address atTurn(int number) {
    return new Address(caller, step, item, number);
  }
}
