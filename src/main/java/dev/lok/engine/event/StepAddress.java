package dev.lok.engine.event;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Identifies a step in a run, together with its `for_each` item and `until` iteration.
///
/// @param caller the step that runs this step's workflow, or null at the top level
/// @param item the `for_each` index, or -1
/// @param turn the iteration of an `until` loop, counted from 1, or 0 outside a loop
public record StepAddress(@Nullable StepAddress caller, String step, int item, int turn) {
  public static StepAddress of(@Nullable StepAddress caller, String step) {
    return new StepAddress(caller, step, -1, 0);
  }

  /// Returns the address of the step itself, without item or iteration.
  public StepAddress whole() {
    return of(caller, step);
  }

  /// Returns the full address as text, such as `review[2]#3/scan`.
  public String label() {
    return (caller == null ? "" : caller.label() + "/")
        + step
        + (item < 0 ? "" : "[" + item + "]")
        + (turn == 0 ? "" : "#" + turn);
  }

  /// Returns the address without items and iterations, such as `review/scan`.
  public String path() {
    return caller == null ? step : caller.path() + "/" + step;
  }

  /// Returns the label of this step, followed by those of the steps it is nested in.
  public List<String> within() {
    var labels = new ArrayList<String>();
    for (StepAddress step = this; step != null; step = step.caller) {
      labels.add(step.whole().label());
    }
    return labels;
  }

  public boolean isInTurn() {
    return turn > 0 || (caller != null && caller.isInTurn());
  }

  /// Returns the iteration numbers of the enclosing loops. They tell calls apart, because a loop
  /// repeats a prompt in order to get a new answer.
  public String turns() {
    return (caller == null ? "" : caller.turns()) + (turn > 1 ? "#" + turn : "");
  }

  public StepAddress atItem(int index) {
    return new StepAddress(caller, step, index, turn);
  }

  public StepAddress atTurn(int number) {
    return new StepAddress(caller, step, item, number);
  }

  // Every run uses addresses as keys. A record's own two methods are built at first use, which
  // would slow each start.
  @Override
  public boolean equals(Object other) {
    return other instanceof StepAddress that
        && item == that.item
        && turn == that.turn
        && step.equals(that.step)
        && Objects.equals(caller, that.caller);
  }

  @Override
  public int hashCode() {
    return Objects.hash(caller, step, item, turn);
  }
}
